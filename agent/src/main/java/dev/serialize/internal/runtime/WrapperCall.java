package dev.serialize.internal.runtime;

import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.rewrite.CodeSite;
import org.jspecify.annotations.Nullable;

/**
 * A call on one of the synchronized wrappers of {@code Collections}. Its iterators go to the
 * wrapped collection with no lock, so the call is an access to that too, made under the wrapper's
 * mutex.
 */
record WrapperCall(Object collection, Shadow mutex, CodeSite site) {
  /** Returns null if the receiver wraps nothing that is unsafe by itself. */
  static @Nullable WrapperCall of(Object receiver, Shadow mutex, CodeSite site) {
    Object inner = Role.of(receiver.getClass()).wrapped(receiver);
    Role role = inner == null ? Role.NONE : Role.of(inner.getClass());
    return inner != null && role.kind(inner) == Role.Kind.UNSAFE
        ? new WrapperCall(role.target(inner), mutex, site)
        : null;
  }

  void access(Run run) {
    Op op = site.mutates ? Op.WRITE : Op.READ;
    run.scheduler.emit(run.task(), op, run.shadows.of(collection), Shadow.WHOLE, site);
  }
}
