/** The Gradle plugin. What it does is in the script {@code serialize.gradle}, a resource here. */
@NullMarked
package dev.serialize.internal.gradle;

import org.jspecify.annotations.NullMarked;
