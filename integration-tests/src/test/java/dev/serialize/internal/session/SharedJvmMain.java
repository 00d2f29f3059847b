package dev.serialize.internal.session;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.serialize.internal.agent.Attachment;
import dev.serialize.internal.embed.Searches;
import dev.serialize.internal.launcher.Printed;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.report.SummaryJson;
import dev.serialize.internal.result.Summary;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The main class of a JVM that searches one program after another for the tests. It is in this
 * package in order to start a program, and to judge what that leaves behind, as a worker does.
 *
 * <p>A request is a line with tabs between its fields: the file for the report, the options, and
 * what would follow {@code java}, from {@code -cp} on. The answer is a line with {@link #ANSWER}
 * and the exit status that the launcher would have.
 */
public final class SharedJvmMain {
  public static final String ANSWER = "shared JVM's status: ";

  /** Ends the report and the answer if no other program should run in this JVM. */
  public static final String SPOILT = "the next run needs a new JVM";

  /** A run that is stuck still has {@code System.err}. */
  private static final PrintStream ERR = System.err;

  /** A class path keeps its loader, so that its classes are rewritten only once. */
  private final Map<String, ClassLoader> loaders = new HashMap<>();

  private volatile boolean spoilt;

  private SharedJvmMain() {}

  public static void main(String[] arguments) throws IOException {
    BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    PrintStream answers = System.out;
    System.setIn(InputStream.nullInputStream());
    Thread.currentThread().setUncaughtExceptionHandler((thread, e) -> giveUp(e));
    Attachment.ensure();
    SharedJvmMain jvm = new SharedJvmMain();
    for (String line = requests.readLine(); line != null; line = requests.readLine()) {
      List<String> fields = List.of(line.split("\t", -1));
      Searches searches = new Searches(Options.parse(fields.get(1)));
      Options options = searches.settings().options;
      List<String> command = fields.subList(2, fields.size());
      Summary summary = jvm.search(searches, command);
      String remark = jvm.spoilt ? SPOILT : "";
      SummaryJson.write(summary, options);
      Files.writeString(Path.of(fields.get(0)), Printed.of(summary, options, command) + remark);
      answers.println(ANSWER + summary.verdict().status + remark);
    }
    // The programs may have left threads and shutdown hooks.
    Runtime.getRuntime().halt(0);
  }

  private static Summary giveUp(Throwable why) {
    why.printStackTrace(ERR);
    Runtime.getRuntime().halt(1);
    throw new AssertionError(why);
  }

  private Summary search(Searches searches, List<String> command) throws IOException {
    MainProgram program = new MainProgram(command.get(2), command.subList(3, command.size()));
    return Embedded.withHarness(
        searches.settings(),
        loader(command.get(1)),
        program,
        harness -> {
          if (searches.schedule() != null) {
            return LocalSearch.follow(harness, searches.schedule()).summary();
          }
          LocalSearch search = new LocalSearch(harness, program.className(), command, () -> false);
          Summary summary = search.run().summary();
          spoilt = ((LocalWorker) search.start()).hasSpoiltJvm();
          return summary;
        },
        stuck -> giveUp(new IllegalStateException(stuck.message + "\n" + stuck.text)));
  }

  private ClassLoader loader(String classPath) throws IOException {
    if (!loaders.containsKey(classPath)) {
      List<URL> urls = new ArrayList<>();
      for (String entry : classPath.split(File.pathSeparator, -1)) {
        urls.add(Path.of(entry).toUri().toURL());
      }
      loaders.put(classPath, new URLClassLoader(urls.toArray(new URL[0])));
    }
    return loaders.get(classPath);
  }
}
