/**
 * Answers the JDK's system calls for a run: from the modelled network, from the kernel without
 * blocking the other threads, or with a fault.
 */
@NullMarked
package dev.serialize.internal.io;

import org.jspecify.annotations.NullMarked;
