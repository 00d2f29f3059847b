/** Schedules as users keep them: recorded, written, read and followed. */
@NullMarked
package dev.serialize.internal.schedule;

import org.jspecify.annotations.NullMarked;
