package dev.serialize.internal.gradle;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import org.gradle.api.Plugin;
import org.gradle.api.Project;

/** The plugin {@code dev.serialize}. */
public final class SerializePlugin implements Plugin<Project> {
  public SerializePlugin() {}

  @Override
  public void apply(Project project) {
    project.apply(
        Map.of("from", requireNonNull(SerializePlugin.class.getResource("serialize.gradle"))));
  }
}
