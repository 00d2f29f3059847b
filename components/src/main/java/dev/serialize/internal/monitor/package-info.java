/**
 * The monitor explorer: a search over abstract states, in which each transition is the end of one
 * run along a known path.
 */
@NullMarked
package dev.serialize.internal.monitor;

import org.jspecify.annotations.NullMarked;
