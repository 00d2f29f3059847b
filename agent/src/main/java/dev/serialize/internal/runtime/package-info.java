/**
 * One run of the program: the handlers that turn the bridge's calls into operations of the model,
 * and the life of the threads that make them.
 */
@NullMarked
package dev.serialize.internal.runtime;

import org.jspecify.annotations.NullMarked;
