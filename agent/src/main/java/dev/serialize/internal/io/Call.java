package dev.serialize.internal.io;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.jdk.SystemCall;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.rewrite.SystemSite;
import java.io.FileDescriptor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One system call, with its arguments. Any receiver is the first of them. */
public final class Call {
  // What the JDK's native methods return in place of a count.
  static final int END = -1;
  static final int UNAVAILABLE = -2;
  static final int UNSUPPORTED_CASE = -6;

  final SystemSite site;
  final SystemCall kind;
  private final @Nullable Object[] arguments;

  public Call(SystemSite site, @Nullable Object[] arguments) {
    this.site = site;
    this.arguments = arguments;
    kind = site.call;
  }

  /** The answer that has the JDK make the call itself. */
  Object pass() {
    return arguments;
  }

  /** Makes it for real, here and now. */
  @Nullable Object make() throws Throwable {
    return site.invoke(arguments);
  }

  /** The same for one that returns a number. */
  long makeForCount() throws Throwable {
    return ((Number) requireNonNull(make())).longValue();
  }

  /** The answer of a call that returns a count. */
  Object count(long count) {
    return site.isWide() ? (Object) count : (Object) (int) count;
  }

  Object get(int index) {
    return requireNonNull(arguments[index]);
  }

  int size() {
    return arguments.length;
  }

  boolean flag(int index) {
    return (Boolean) get(index);
  }

  int integer(int index) {
    return ((Number) get(index)).intValue();
  }

  long wide(int index) {
    return ((Number) get(index)).longValue();
  }

  Call with(int index, Object value) {
    @Nullable Object[] others = arguments.clone();
    others[index] = value;
    return new Call(site, others);
  }

  /**
   * Where its descriptor is, as an object or a number; -1 if it has none. That of a transfer is its
   * target.
   */
  private int descriptorIndex() {
    int found = -1;
    for (int i = 0; i < arguments.length; i++) {
      found =
          arguments[i] instanceof FileDescriptor && (found < 0 || kind == SystemCall.TRANSFER)
              ? i
              : found;
    }
    return found < 0 && arguments.length > 0 && arguments[0] instanceof Integer ? 0 : found;
  }

  /** The number of its descriptor, or -1. */
  int number() {
    int index = descriptorIndex();
    return index < 0
        ? -1
        : arguments[index] instanceof FileDescriptor descriptor
            ? Descriptors.numberOf(descriptor)
            : integer(index);
  }

  FileDescriptor descriptor() {
    return get(descriptorIndex()) instanceof FileDescriptor descriptor
        ? descriptor
        : Descriptors.wrap(number());
  }

  /** The same call on another descriptor. */
  Call on(FileDescriptor other) {
    int index = descriptorIndex();
    return with(
        index, arguments[index] instanceof FileDescriptor ? other : Descriptors.numberOf(other));
  }

  /** Whether it may be on a file. Pipes share those calls. */
  boolean mayBeOnFile() {
    return site.caller.contains("File");
  }

  /** The time for which a poll or a select may wait. */
  long timeout() {
    long millis = wide(arguments.length - 1);
    return millis < 0
        ? Scheduler.FOREVER
        : Math.min(TimeUnit.MILLISECONDS.toNanos(millis), Scheduler.LONGEST);
  }
}
