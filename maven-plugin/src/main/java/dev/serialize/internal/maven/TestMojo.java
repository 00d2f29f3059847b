package dev.serialize.internal.maven;

import dev.serialize.internal.build.WholeBuild;
import dev.serialize.internal.suite.PullRequests;
import dev.serialize.internal.text.UsageException;
import java.io.File;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import javax.inject.Inject;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.plugin.AbstractMojo;
import org.apache.maven.plugin.BuildPluginManager;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.Execute;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.ResolutionScope;
import org.apache.maven.project.MavenProject;
import org.eclipse.aether.RepositorySystem;
import org.jspecify.annotations.Nullable;

/** Searches the tests of all modules, with one budget and one summary. */
@Mojo(
    name = "test",
    aggregator = true,
    threadSafe = true,
    requiresDependencyResolution = ResolutionScope.TEST)
@Execute(phase = LifecyclePhase.PROCESS_TEST_CLASSES)
public class TestMojo extends AbstractMojo {
  private final MavenSession session;
  private final MojoExecution execution;
  private final BuildPluginManager plugins;
  private final RepositorySystem repositories;

  @Inject
  public TestMojo(
      MavenSession session,
      MojoExecution execution,
      BuildPluginManager plugins,
      RepositorySystem repositories) {
    this.session = session;
    this.execution = execution;
    this.plugins = plugins;
    this.repositories = repositories;
  }

  /** The properties of the build. Those on the command line override those of the POM. */
  Map<String, String> properties(MavenProject root) {
    Map<String, String> all = new HashMap<>();
    for (Properties source :
        List.of(root.getProperties(), session.getSystemProperties(), session.getUserProperties())) {
      source.stringPropertyNames().forEach(name -> all.put(name, source.getProperty(name)));
    }
    return all;
  }

  @Override
  public void execute() throws MojoFailureException {
    String trouble;
    try {
      trouble = search();
    } catch (UsageException e) {
      trouble = "Serialize: " + e.getMessage();
    }
    if (trouble != null) {
      throw new MojoFailureException(trouble);
    }
  }

  /** Maven 4 puts a prefix before each line, and GitHub obeys only what begins a line. */
  private static PrintStream console() {
    return PullRequests.isOnGitHub()
        ? new PrintStream(new FileOutputStream(FileDescriptor.out), true, StandardCharsets.UTF_8)
        : System.out;
  }

  private @Nullable String search() {
    // With -pl the first project of the session is a module, which has the root's properties too.
    MavenProject first = session.getTopLevelProject();
    File root = session.getRequest().getPom().getAbsoluteFile().getParentFile();
    Path target =
        root.equals(first.getBasedir())
            ? Path.of(first.getBuild().getDirectory())
            : root.toPath().resolve("target");
    String goal = execution.getGroupId() + ":" + execution.getArtifactId() + ":test";
    WholeBuild build =
        new WholeBuild(properties(first), root.toPath(), target, goal, console()::println);
    Map<String, ModuleTests> modules = new LinkedHashMap<>();
    for (MavenProject project : session.getProjects()) {
      for (ModuleTests tests : ModuleTests.of(project)) {
        String name = project.getArtifactId();
        for (int twin = 2; modules.containsKey(name); twin++) {
          name = project.getArtifactId() + "-" + twin;
        }
        modules.put(name, tests);
        build.expect(name, tests.countClasses());
      }
    }
    Surefire surefire = new Surefire(session, plugins, repositories, execution.getVersion());
    modules.forEach(
        (name, tests) -> {
          getLog().info("Searching the tests of " + name);
          build.end(name, surefire.run(tests, build.begin(name)));
        });
    return build.finish();
  }
}
