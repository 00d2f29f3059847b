/** Plays a sequence of ticks inside a run, and searches its schedules. */
@NullMarked
package dev.serialize.internal.ticks;

import org.jspecify.annotations.NullMarked;
