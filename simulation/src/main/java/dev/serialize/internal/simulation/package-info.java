/** What is behind the simulation API: processes, invariants and protocols. */
@NullMarked
package dev.serialize.internal.simulation;

import org.jspecify.annotations.NullMarked;
