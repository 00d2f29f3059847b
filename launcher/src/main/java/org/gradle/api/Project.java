package org.gradle.api;

import java.util.Map;

/** The one method of Gradle's interface that we compile against. It is not in our jar. */
public interface Project {
  void apply(Map<String, ?> options);
}
