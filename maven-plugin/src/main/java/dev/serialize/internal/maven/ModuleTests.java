package dev.serialize.internal.maven;

import dev.serialize.internal.text.TextFiles;
import dev.serialize.internal.text.UsageException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.maven.model.Plugin;
import org.apache.maven.model.PluginExecution;
import org.apache.maven.project.MavenProject;
import org.codehaus.plexus.util.xml.Xpp3Dom;
import org.jspecify.annotations.Nullable;

/** One execution of Surefire in a project, with the configuration that it has there. */
record ModuleTests(MavenProject project, Xpp3Dom own) {
  /** These would split the tests over JVMs, run them again, or stop before the budget does. */
  private static final Map<String, String> OVERRIDES =
      Map.of(
          "forkCount", "1",
          "reuseForks", "true",
          "parallel", "none",
          "rerunFailingTestsCount", "0",
          "skipAfterFailureCount", "0",
          "forkedProcessTimeoutInSeconds", "0",
          "failIfNoTests", "false",
          "failIfNoSpecifiedTests", "false",
          "testFailureIgnore", "true",
          "reportsDirectory", "${project.build.directory}/serialize-reports");

  private static final Pattern SUITE_ENTRY =
      Pattern.compile("<(class|package)\\s+name\\s*=\\s*[\"']([^\"']+)");

  static List<ModuleTests> of(MavenProject project) {
    Plugin surefire = project.getPlugin(Surefire.KEY);
    if (surefire == null || !new File(project.getBuild().getTestOutputDirectory()).isDirectory()) {
      return List.of();
    }
    return surefire.getExecutions().stream()
        .filter(each -> each.getGoals().contains("test") && !"none".equals(each.getPhase()))
        .map(PluginExecution::getConfiguration)
        .map(own -> own instanceof Xpp3Dom given ? given : new Xpp3Dom("configuration"))
        .map(own -> new ModuleTests(project, own))
        .filter(tests -> !tests.isSet("skip") && !tests.isSet("skipTests"))
        .toList();
  }

  private boolean isSet(String name) {
    return own.getChild(name) != null && "true".equals(own.getChild(name).getValue());
  }

  long countClasses() {
    Path folder = Path.of(project.getBuild().getTestOutputDirectory());
    try (Stream<Path> files = Files.walk(folder)) {
      return files
          .filter(file -> String.valueOf(file.getFileName()).matches("[^$]*\\.class"))
          .count();
    } catch (IOException e) {
      throw UsageException.of("read", folder, e);
    }
  }

  /** The project's own configuration, with what a search needs to be different. */
  Xpp3Dom configuration() {
    Xpp3Dom all = new Xpp3Dom(own);
    OVERRIDES.forEach(
        (name, value) -> {
          remove(all, name);
          add(all, name, value);
        });
    // These name classes from the dependencies of the project's own Surefire.
    Stream.of(own.getChildren())
        .filter(child -> child.getName().matches(".*Reporter|forkNode"))
        .forEach(child -> remove(all, child.getName()));
    if (all.getChild("includeJUnit5Engines") != null) {
      add(all.getChild("includeJUnit5Engines"), "engine", "serialize");
    }
    Xpp3Dom suites = remove(all, "suiteXmlFiles");
    if (suites != null && suites.getChildCount() > 0) {
      remove(all, "includes");
      Xpp3Dom includes = add(all, "includes", null);
      Stream.of(suites.getChildren())
          .flatMap(file -> includesOf(project.getBasedir().toPath().resolve(file.getValue())))
          .forEach(pattern -> add(includes, "include", pattern));
    }
    return all;
  }

  /** TestNG's engine reads no suite file, so its classes and packages are named in its place. */
  private static Stream<String> includesOf(Path suite) {
    return SUITE_ENTRY
        .matcher(TextFiles.read(suite).replaceAll("(?s)<!--.*?-->", ""))
        .results()
        .map(
            entry ->
                entry.group(2).replaceFirst("\\.\\*$", ".**").replace('.', '/')
                    + (entry.group(1).equals("class") ? ".java" : "/*.java"));
  }

  private static Xpp3Dom add(Xpp3Dom parent, String name, @Nullable String value) {
    Xpp3Dom child = new Xpp3Dom(name);
    child.setValue(value);
    parent.addChild(child);
    return child;
  }

  private static @Nullable Xpp3Dom remove(Xpp3Dom parent, String name) {
    Xpp3Dom child = parent.getChild(name);
    if (child != null) {
      parent.removeChild(List.of(parent.getChildren()).indexOf(child));
    }
    return child;
  }
}
