/** Notes what a run does, cheaply and without putting it into words. */
@NullMarked
package dev.serialize.internal.journal;

import org.jspecify.annotations.NullMarked;
