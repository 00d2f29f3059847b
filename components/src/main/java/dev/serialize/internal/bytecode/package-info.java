/** Reads class files without loading them, for what the component tools ask of code. */
@NullMarked
package dev.serialize.internal.bytecode;

import org.jspecify.annotations.NullMarked;
