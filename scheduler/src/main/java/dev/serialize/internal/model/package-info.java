/**
 * The model of one run: threads, monitors, parking, the clock, and the loop that asks a strategy
 * who goes next. One thread is inside it at a time, so nothing here locks.
 */
@NullMarked
package dev.serialize.internal.model;

import org.jspecify.annotations.NullMarked;
