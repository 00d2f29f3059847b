/** Java's memory model: what orders two threads, and which writes a read may see. */
@NullMarked
package dev.serialize.internal.memory;

import org.jspecify.annotations.NullMarked;
