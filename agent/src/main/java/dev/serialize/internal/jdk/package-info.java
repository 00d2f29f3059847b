/**
 * All that Serialize knows of the JDK. {@link dev.serialize.internal.jdk.JdkCall} says what a call
 * does. {@link dev.serialize.internal.jdk.JdkName} lists the private names that Serialize uses, and
 * this JVM is checked against it.
 */
@NullMarked
package dev.serialize.internal.jdk;

import org.jspecify.annotations.NullMarked;
