/**
 * Systematic search. A {@link dev.serialize.internal.search.Search} deals out prefixes; a run
 * follows one and comes back as an execution; from that the search learns what else to try.
 * Prefixes and executions are plain data, so the runs can be made in other JVMs.
 */
@NullMarked
package dev.serialize.internal.search;

import org.jspecify.annotations.NullMarked;
