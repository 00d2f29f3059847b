/** Searches for a simpler schedule that ends in the same failure. */
@NullMarked
package dev.serialize.internal.shrink;

import org.jspecify.annotations.NullMarked;
