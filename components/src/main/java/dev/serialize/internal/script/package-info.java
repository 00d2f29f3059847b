/** Reads tick scripts in ConAn's format, compiles them, and plays their sequences. */
@NullMarked
package dev.serialize.internal.script;

import org.jspecify.annotations.NullMarked;
