/** Schedules as users keep them: recorded, written, read, followed and shrunk. */
@NullMarked
package dev.serialize.internal.schedule;

import org.jspecify.annotations.NullMarked;
