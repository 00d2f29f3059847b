/**
 * Listeners that find what could go wrong under other schedules: data races and lock-order cycles.
 */
@NullMarked
package dev.serialize.internal.analysis;

import org.jspecify.annotations.NullMarked;
