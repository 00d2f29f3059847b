/** What the engines and reports need of the watches that run users' code between steps. */
@NullMarked
package dev.serialize.internal.watch;

import org.jspecify.annotations.NullMarked;
