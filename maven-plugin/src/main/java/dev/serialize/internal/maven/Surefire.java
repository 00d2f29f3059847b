package dev.serialize.internal.maven;

import dev.serialize.internal.build.Engines;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.maven.RepositoryUtils;
import org.apache.maven.artifact.Artifact;
import org.apache.maven.artifact.handler.DefaultArtifactHandler;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.lifecycle.internal.MojoDescriptorCreator;
import org.apache.maven.model.Plugin;
import org.apache.maven.plugin.BuildPluginManager;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugin.descriptor.MojoDescriptor;
import org.apache.maven.project.MavenProject;
import org.codehaus.plexus.util.xml.Xpp3Dom;
import org.eclipse.aether.RepositorySystem;
import org.eclipse.aether.artifact.DefaultArtifact;
import org.eclipse.aether.resolution.ArtifactRequest;
import org.eclipse.aether.resolution.ArtifactResolutionException;
import org.jspecify.annotations.Nullable;

/** Runs one known release of Surefire in a project, with our jar and the engines that it lacks. */
record Surefire(
    MavenSession session, BuildPluginManager plugins, RepositorySystem repositories, String ours) {
  static final String KEY = "org.apache.maven.plugins:maven-surefire-plugin";
  private static final String VERSION = "3.5.4";

  /** JaCoCo's agent would slow each run down, and add the search to the project's coverage. */
  private static final Pattern COVERAGE =
      Pattern.compile(
          "\"-javaagent:[^\"]*jacoco\\.agent[^\"]*\"|-javaagent:\\S*jacoco\\.agent\\S*");

  /** Returns why the tests have not come to their end; null if they have, failed or not. */
  @Nullable String run(ModuleTests tests, Map<String, String> properties) {
    MavenProject current = session.getCurrentProject();
    // Surefire passes these on, and lets them override all others.
    Properties user = session.getUserProperties();
    Map<Object, Object> before = Map.copyOf(user);
    try {
      // The copy in which the tests were compiled has what other plugins have set, such as argLine.
      MavenProject project = tests.project().getExecutionProject().clone();
      project.setArtifacts(classPathOf(tests.project()));
      project
          .getProperties()
          .replaceAll((name, value) -> COVERAGE.matcher(value.toString()).replaceAll(""));
      session.setCurrentProject(project);
      user.putAll(properties);
      plugins.executeMojo(session, executionOf(tests));
      return null;
    } catch (Exception e) {
      return String.valueOf(e.getMessage()).strip().replaceAll("\\s+", " ");
    } finally {
      user.clear();
      user.putAll(before);
      session.setCurrentProject(current);
    }
  }

  private Set<Artifact> classPathOf(MavenProject project) throws ArtifactResolutionException {
    Map<String, String> present = new HashMap<>();
    project.getArtifacts().forEach(jar -> present.put(nameOf(jar), jar.getBaseVersion()));
    Map<String, String> needed = Engines.neededBeside(present);
    needed.put("dev.serialize:serialize", ours);
    Set<Artifact> path = new LinkedHashSet<>(project.getArtifacts());
    path.removeIf(jar -> needed.containsKey(nameOf(jar)));
    DefaultArtifactHandler onClassPath = new DefaultArtifactHandler("jar");
    onClassPath.setAddedToClasspath(true);
    for (Map.Entry<String, String> jar : needed.entrySet()) {
      ArtifactRequest request =
          new ArtifactRequest(
              new DefaultArtifact(jar.getKey() + ":" + jar.getValue()),
              project.getRemoteProjectRepositories(),
              null);
      Artifact found =
          RepositoryUtils.toArtifact(
              repositories.resolveArtifact(session.getRepositorySession(), request).getArtifact());
      found.setArtifactHandler(onClassPath);
      found.setScope(Artifact.SCOPE_TEST);
      path.add(found);
    }
    return path;
  }

  private static String nameOf(Artifact jar) {
    return jar.getGroupId() + ":" + jar.getArtifactId();
  }

  /** As Maven does, gives each parameter its default and drops those that this release lacks. */
  private MojoExecution executionOf(ModuleTests tests) throws Exception {
    Plugin plugin = new Plugin();
    plugin.setArtifactId(KEY.substring(KEY.indexOf(':') + 1));
    plugin.setVersion(VERSION);
    MojoDescriptor goal =
        plugins.getMojoDescriptor(
            plugin,
            "test",
            tests.project().getRemotePluginRepositories(),
            session.getRepositorySession());
    Xpp3Dom given = tests.configuration();
    Xpp3Dom defaults = MojoDescriptorCreator.convert(goal);
    Xpp3Dom all = new Xpp3Dom("configuration");
    for (String name : goal.getParameterMap().keySet()) {
      Xpp3Dom value = Xpp3Dom.mergeXpp3Dom(given.getChild(name), defaults.getChild(name), true);
      if (value != null) {
        all.addChild(value);
      }
    }
    MojoExecution execution = new MojoExecution(goal, "serialize");
    execution.setConfiguration(all);
    return execution;
  }
}
