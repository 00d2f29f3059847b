/** What a driver of ours needs when it is itself the main thread of a run. */
@NullMarked
package dev.serialize.internal.drive;

import org.jspecify.annotations.NullMarked;
