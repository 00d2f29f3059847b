package dev.serialize.internal.launcher;

import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.options.Spelling;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/**
 * A command's arguments.
 *
 * @param own the values of the command's own options, by name; "true" for a flag
 * @param operands the words before {@code --} that are no options
 * @param javaArguments the words after it
 */
record Invocation(
    Options options, Map<String, String> own, List<String> operands, List<String> javaArguments) {

  /** Returns null if the user asked for help, which has then been printed. */
  static @Nullable Invocation parse(Command command, List<String> arguments) {
    int dashes = arguments.indexOf("--");
    List<String> ours = dashes < 0 ? arguments : arguments.subList(0, dashes);
    CommandLine line =
        new CommandLine(spec(command))
            .setExpandAtFiles(false)
            .setOverwrittenOptionsAllowed(true)
            .setPosixClusteredShortOptionsAllowed(false);
    CommandLine.ParseResult parsed;
    try {
      parsed = line.parseArgs(ours.toArray(new String[0]));
    } catch (CommandLine.UnmatchedArgumentException e) {
      throw unknown(command, e.getUnmatched().get(0), dashes >= 0);
    } catch (CommandLine.ParameterException e) {
      throw new UsageException(String.valueOf(e.getMessage()).lines().findFirst().orElse(""), e);
    }
    if (parsed.isUsageHelpRequested()) {
      line.usage(System.out, CommandLine.Help.Ansi.OFF);
      return null;
    }
    Options options = Options.NONE;
    Map<String, String> own = new HashMap<>();
    for (OptionSpec spec : parsed.matchedOptions()) {
      String name = spec.longestName();
      String value = String.valueOf(spec.<Object>getValue());
      if (command.ownOptions.stream().anyMatch(option -> option.name().equals(name))) {
        own.put(name, value);
      } else {
        options = options.with(Option.named(name.substring(2)), value);
      }
    }
    options.checkOutputs();
    return new Invocation(
        options,
        own,
        parsed.matchedPositionalValue(0, List.of()),
        dashes < 0 ? List.of() : arguments.subList(dashes + 1, arguments.size()));
  }

  /** The value of an option of the command's own that takes a whole number in this range. */
  int number(String option, int otherwise, int least, int most) {
    String text = own.getOrDefault(option, String.valueOf(otherwise));
    int number = text.matches("\\d{1,9}") ? Integer.parseInt(text) : -1;
    if (number < least || number > most) {
      String wanted = " must be a whole number from " + least + " to " + most;
      throw new UsageException(option.substring(2) + wanted + ", not '" + Text.plain(text) + "'");
    }
    return number;
  }

  /** The program to run, for a command that takes nothing else. */
  List<String> program() {
    if (!operands.isEmpty()) {
      throw new UsageException(
          "unexpected '"
              + Text.plain(operands.get(0))
              + "'; the program comes after --, as in: -- -cp classes Main");
    }
    if (javaArguments.isEmpty()) {
      throw new UsageException("no program given; it comes after --, as in: -- -cp classes Main");
    }
    return javaArguments;
  }

  private static CommandSpec spec(Command command) {
    CommandSpec spec = CommandSpec.create().name("serialize " + command.name);
    spec.usageMessage()
        .customSynopsis(spec.name() + " " + command.synopsis)
        .description(command.purpose + "%n")
        .sortOptions(false)
        .width(100)
        .longOptionsMaxWidth(28);
    for (Command.OwnOption own : command.ownOptions) {
      spec.addOption(option(own.name(), own.label(), own.help()));
    }
    for (Option option : command.options) {
      boolean flag = option.form == Option.Form.FLAG;
      String help = command.help(option);
      boolean wide = option.label.length() > 16;
      spec.addOption(
          option(
              "--" + option.key,
              flag ? "" : wide ? "NAME" : option.label,
              wide ? help + " One of " + option.label.replace("|", ", ") + "." : help));
    }
    spec.addOption(
        OptionSpec.builder("-h", "--help").usageHelp(true).description("Show this help.").build());
    return spec.addPositional(
        PositionalParamSpec.builder()
            .index("0..*")
            .type(List.class)
            .auxiliaryTypes(String.class)
            .hidden(true)
            .build());
  }

  private static OptionSpec option(String name, String label, String help) {
    OptionSpec.Builder builder = OptionSpec.builder(name).description(help);
    return (label.isEmpty()
            ? builder.type(boolean.class).arity("0..1").fallbackValue("true")
            : builder.type(String.class).paramLabel(label))
        .build();
  }

  private static UsageException unknown(Command command, String word, boolean hasProgram) {
    String name = word.replaceFirst("^-+", "").replaceFirst("(?s)=.*", "");
    List<String> known = new ArrayList<>();
    command.options.forEach(option -> known.add(option.key));
    command.ownOptions.forEach(own -> known.add(own.name().replaceFirst("^-+", "")));
    if (!known.contains(name)
        && Arrays.stream(Option.values()).anyMatch(option -> option.key.equals(name))) {
      return new UsageException(command.name + " does not take --" + name);
    }
    boolean forJava = !word.startsWith("--") && !known.contains(name) && !hasProgram;
    return new UsageException(
        "unknown option '"
            + Text.plain(word)
            + "'"
            + (forJava ? "; options for java come after --" : Spelling.suggest(name, known, "--")));
  }
}
