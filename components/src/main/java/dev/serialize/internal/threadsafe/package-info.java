/**
 * The check for thread safety: small scenarios of calls, whose results must be those of some
 * one-at-a-time order.
 */
@NullMarked
package dev.serialize.internal.threadsafe;

import org.jspecify.annotations.NullMarked;
