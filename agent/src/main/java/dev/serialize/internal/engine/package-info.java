/** The two ways to run one thread at a time. An engine switches; it never chooses. */
@NullMarked
package dev.serialize.internal.engine;

import org.jspecify.annotations.NullMarked;
