/** The user's terminal, and the commands that we tell them to type into it. */
@NullMarked
package dev.serialize.internal.terminal;

import org.jspecify.annotations.NullMarked;
