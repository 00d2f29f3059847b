package dev.serialize.internal.maven;

import dev.serialize.internal.build.SuiteOptions;
import java.util.Map;
import javax.inject.Inject;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.plugin.BuildPluginManager;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugins.annotations.Execute;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.ResolutionScope;
import org.apache.maven.project.MavenProject;
import org.eclipse.aether.RepositorySystem;

/** Searches the tests, and writes their failures to the baseline. */
@Mojo(
    name = "baseline",
    aggregator = true,
    threadSafe = true,
    requiresDependencyResolution = ResolutionScope.TEST)
@Execute(phase = LifecyclePhase.PROCESS_TEST_CLASSES)
public final class BaselineMojo extends TestMojo {
  @Inject
  public BaselineMojo(
      MavenSession session,
      MojoExecution execution,
      BuildPluginManager plugins,
      RepositorySystem repositories) {
    super(session, execution, plugins, repositories);
  }

  @Override
  Map<String, String> properties(MavenProject root) {
    Map<String, String> all = super.properties(root);
    all.put(SuiteOptions.WRITE_BASELINE, "true");
    return all;
  }
}
