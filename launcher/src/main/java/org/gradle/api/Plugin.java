package org.gradle.api;

/** Stands in for Gradle's interface while we compile, since Gradle's API is a jar of 160 MB. */
public interface Plugin<T> {
  void apply(T target);
}
