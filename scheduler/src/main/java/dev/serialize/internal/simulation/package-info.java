/** Invariants, protocols and probes: what is checked and measured over model time. */
@NullMarked
package dev.serialize.internal.simulation;

import org.jspecify.annotations.NullMarked;
