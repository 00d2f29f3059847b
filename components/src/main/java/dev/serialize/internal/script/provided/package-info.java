/** The classes that a script can use without an import. Their names are part of the format. */
@NullMarked
package dev.serialize.internal.script.provided;

import org.jspecify.annotations.NullMarked;
