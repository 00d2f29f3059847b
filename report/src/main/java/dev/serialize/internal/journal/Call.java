package dev.serialize.internal.journal;

import dev.serialize.internal.model.Site;
import dev.serialize.internal.text.Text;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One of the program's methods on a thread's stack. Calls of one method from the same line of the
 * same caller are the same object, so all of a run's calls form a tree.
 */
public final class Call {
  public final @Nullable Call caller;

  /** The line in the caller; {@link Site#NONE} if there is no caller. */
  public final Site from;

  public final String className;
  public final String method;

  /** Whether it is in the user's own classes, rather than in a library. */
  public final boolean own;

  public final int depth;
  private final Map<String, Call> callees = new HashMap<>();

  private Call(@Nullable Call caller, Site from, Site inside) {
    this.caller = caller;
    this.from = from;
    className = inside.className;
    method = inside.method;
    own = inside.own;
    depth = caller == null ? 0 : caller.depth + 1;
  }

  /** Finds or adds the innermost call of a stack, which is given from the inside out. */
  static @Nullable Call of(List<Site> stack, Map<String, Call> roots) {
    Call call = null;
    Site from = Site.NONE;
    for (int i = stack.size() - 1; i >= 0; i--) {
      Site frame = stack.get(i);
      Map<String, Call> known = call == null ? roots : call.callees;
      String key = frame.className.concat(frame.method).concat(Integer.toString(from.line));
      Call callee = known.get(key);
      if (callee == null) {
        callee = new Call(call, from, frame);
        known.put(key, callee);
      }
      call = callee;
      from = frame;
    }
    return call;
  }

  /** The innermost call that both are in, or null. */
  public static @Nullable Call common(@Nullable Call one, @Nullable Call other) {
    Call a = one;
    Call b = other;
    while (a != b && a != null && b != null) {
      if (a.depth >= b.depth) {
        a = a.caller;
      } else {
        b = b.caller;
      }
    }
    return a == b ? a : null;
  }

  /** The call that the given one makes on the way to this; null if they are the same. */
  public @Nullable Call below(Call outer) {
    Call call = this;
    while (call != null && call.caller != outer) {
      call = call.caller;
    }
    return call;
  }

  /** The top-level class that has its code. */
  public String outerClass() {
    return className.replaceFirst("\\$.*", "");
  }

  /** Returns {@code Bank.transfer}, or {@code a lambda in Bank.main}. */
  public String name() {
    return (method.startsWith("lambda$") || isSuspendingBlock() ? "a lambda in " : "")
        + enclosingName();
  }

  /** Kotlin names the class of such a block after the function that it is written in. */
  private boolean isSuspendingBlock() {
    return method.equals("invokeSuspend");
  }

  /** For a lambda, the name of the method that it is written in. */
  public String enclosingName() {
    String type = className.substring(className.lastIndexOf('.') + 1).replaceAll("\\$(?=\\D)", ".");
    return Text.plain(
        isSuspendingBlock()
            ? type.replaceFirst("\\$.*", "")
            : type + "." + method.replaceFirst("^lambda\\$([^$]+)\\$.*", "$1"));
  }
}
