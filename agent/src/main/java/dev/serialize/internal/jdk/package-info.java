/**
 * What Serialize leans on in the JDK and no specification promises: the table of those names, the
 * check of this JVM against it, and the way to the members that it names.
 */
@NullMarked
package dev.serialize.internal.jdk;

import org.jspecify.annotations.NullMarked;
