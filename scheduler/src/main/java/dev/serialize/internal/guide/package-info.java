/**
 * Learns from a search's runs at which places threads touch the same state, and chooses the seeds
 * of its later runs. It never changes what a seed does.
 */
@NullMarked
package dev.serialize.internal.guide;

import org.jspecify.annotations.NullMarked;
