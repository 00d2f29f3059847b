/** The commands, and the worker JVMs that do their runs. */
@NullMarked
package dev.serialize.internal.launcher;

import org.jspecify.annotations.NullMarked;
