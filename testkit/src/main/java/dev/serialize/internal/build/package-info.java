/** What a search needs to know of the build around it, and all that the two plugins share. */
@NullMarked
package dev.serialize.internal.build;

import org.jspecify.annotations.NullMarked;
