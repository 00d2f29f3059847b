package dev.serialize.internal.script;

import dev.serialize.internal.bytecode.ScratchFolder;
import dev.serialize.internal.bytecode.UserClassPath;
import dev.serialize.internal.model.FailureKind;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.result.Summary;
import dev.serialize.internal.session.Embedded;
import dev.serialize.internal.text.TextFiles;
import dev.serialize.internal.text.UsageException;
import dev.serialize.internal.ticks.TickError;
import dev.serialize.internal.ticks.TickSearch;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/** Plays all the sequences of a script, each under all its schedules. */
public final class ScriptSearch {
  /** What came of one sequence. */
  public record SequenceResult(
      int number,
      TickScript.Sequence sequence,
      Summary summary,
      long cases,
      List<TickError> errors) {}

  /** Enough for the longest script in any encoding. */
  private static final int MAX_BYTES = 4 * ScriptParser.MAX_CHARS;

  /** Remarks on how the file was read. */
  public final List<String> warnings = new ArrayList<>();

  public final TickScript script;
  private final CompiledScript compiled;
  private final UserClassPath classPath;

  /** Reads and compiles the script, or throws a {@link UsageException}. */
  public ScriptSearch(Path file, UserClassPath classPath) {
    this.classPath = classPath;
    script =
        ScriptParser.parse(file.toString(), TextFiles.readTyped(file, MAX_BYTES, warnings::add));
    compiled = CompiledScript.of(script, classPath.expanded());
  }

  /** The agent must be attached. Tells of each sequence as soon as it is done. */
  public List<SequenceResult> play(Options options, Consumer<SequenceResult> progress)
      throws IOException {
    String stem = compiled.fileName().replaceFirst("\\.[^.]*$", "").replaceAll("[^\\w-]", "_");
    stem = stem.substring(0, Math.min(stem.length(), 60));
    Path kept = options.path(Option.OUT).resolve(stem + "-classes-" + compiled.digest());

    List<SequenceResult> results = new ArrayList<>();
    try (ScratchFolder scratch = new ScratchFolder()) {
      ScratchFolder.write(compiled.files(), scratch.path);
      ClassLoader loader = classPath.loader(scratch.path);
      for (TickScript.Sequence sequence : script.sequences()) {
        int number = results.size() + 1;
        List<String> arguments =
            List.of(compiled.className(), compiled.fileName(), String.valueOf(number));
        List<String> command =
            new ArrayList<>(
                List.of(
                    "-cp",
                    classPath.text() + File.pathSeparator + kept,
                    SequenceMain.class.getName()));
        command.addAll(arguments);
        TickSearch search =
            new TickSearch(
                loader,
                classes -> SequenceMain.sequence(classes, arguments),
                stem + "-sequence-" + number,
                command);
        SequenceResult result = result(number, sequence, search.conduct(options));
        if (result.summary().verdict() == Verdict.FAIL) {
          ScratchFolder.write(compiled.files(), kept);
        }
        results.add(result);
        progress.accept(result);
        if (Embedded.isStuck()) {
          break;
        }
      }
    }
    return results;
  }

  private static SequenceResult result(
      int number, TickScript.Sequence sequence, TickSearch.Played played) {
    Summary summary = played.searchResult().summary();
    List<TickError> errors = new ArrayList<>(played.log().errors);
    if (summary.verdict() == Verdict.FAIL && errors.isEmpty()) {
      // The run itself has failed, in a thread of the component or before the first tick.
      Finding finding = summary.tally.sortedFindings().get(0);
      if (!finding.kind.equals(FailureKind.RACE.label())) {
        boolean threw = finding.kind.matches("exception|exit");
        TickError.Category category =
            threw ? TickError.Category.EXCEPTION : TickError.Category.LIVENESS;
        FailureKind kind = FailureKind.valueOf(finding.kind.toUpperCase(Locale.ROOT));
        errors.add(
            new TickError(
                category, TickError.classOf(kind), sequence.line(), 0, "", finding.message));
      }
    }
    return new SequenceResult(number, sequence, summary, played.log().cases, errors);
  }
}
