package dev.serialize.internal.model;

/**
 * A Kotlin coroutine that is suspended when its run ends.
 *
 * @param coroutine its name, such as {@code coroutine "writer"}
 * @param call the innermost call that it is in, in the user's own code if there is one
 * @param awaited the coroutine that it joins or whose mutex it wants, or the empty string
 * @param locked where that coroutine has locked the mutex, or {@link Site#NONE}
 */
public record Suspension(String coroutine, Site call, String awaited, Site locked) {
  /** Says where it waits and for what. */
  public String describe() {
    String type = call.calledType();
    String what;
    if (locked != Site.NONE) {
      String holder = awaited.equals(coroutine) ? "it" : awaited;
      what = "to lock a Mutex that " + holder + " locked at " + locked;
    } else if (!awaited.isEmpty()) {
      what = "for " + awaited + " to end";
    } else if (type.equals("ChannelIterator")) {
      what = "for the next element of a Channel, or for its close";
    } else if (type.startsWith("Select")) {
      what = "in select()";
    } else if (type.contains("Continuation")) {
      what = "for a callback to resume it";
    } else {
      what = "in " + callee(call);
    }
    return coroutine + " waits at " + call + " " + what;
  }

  /** Returns {@code Mutex.lock()}, or {@code delay()} for a function that is in no class. */
  public static String callee(Site call) {
    String type = call.calledType();
    // The compiler adds to the names of methods that have default arguments or value classes.
    String method = call.subject.replaceFirst("[$-].*", "");
    return (type.endsWith("Kt") || type.equals("DefaultImpls") ? "" : type + ".") + method + "()";
  }
}
