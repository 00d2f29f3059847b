package dev.serialize.internal.step;

import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintStream;
import org.jspecify.annotations.Nullable;

/** The line between the user and a session. */
public final class Prompt {
  private final BufferedReader in;
  private final PrintStream out;
  private final boolean echoes;
  private volatile boolean waiting;

  /** Takes whether to repeat each command, as a terminal would have, for input from a pipe. */
  public Prompt(BufferedReader in, PrintStream out, boolean echoes) {
    this.in = in;
    this.out = out;
    this.echoes = echoes;
  }

  public void say(String text) {
    out.println(text);
  }

  boolean isWaiting() {
    return waiting;
  }

  /** Asks until it gets a command. The end of the input is {@code quit}. */
  UserCommand ask(String question) {
    while (true) {
      out.print(question + "> ");
      out.flush();
      String line = read();
      if (line == null || echoes) {
        say(line == null ? "" : Text.plain(line));
      }
      try {
        UserCommand command = UserCommand.parse(line == null ? "quit" : line);
        if (command.verb() != UserCommand.Verb.HELP) {
          return command;
        }
        say(UserCommand.HELP);
      } catch (UsageException e) {
        refuse(e);
      }
    }
  }

  void refuse(UsageException why) {
    say(Text.plain(String.valueOf(why.getMessage())));
  }

  private @Nullable String read() {
    waiting = true;
    try {
      return in.readLine();
    } catch (IOException closed) {
      return null;
    } finally {
      waiting = false;
    }
  }
}
