package dev.serialize.internal.junit;

import java.lang.reflect.Field;
import org.jspecify.annotations.Nullable;
import org.junit.platform.commons.JUnitException;
import org.junit.platform.engine.ExecutionRequest;
import org.junit.platform.launcher.LauncherSession;
import org.junit.platform.launcher.LauncherSessionListener;
import org.junit.platform.launcher.core.LauncherConfig;
import org.junit.platform.launcher.core.LauncherFactory;

/**
 * Lets a run's launcher read the store of the build's launcher, which JUnit has from 5.13 on. What
 * a run puts into a store ends with the run.
 */
final class SessionStore implements LauncherSessionListener {
  private static volatile @Nullable Object outer;

  static void addTo(LauncherConfig.Builder config) {
    config.addLauncherSessionListeners(new SessionStore());
  }

  static void shareThatOf(ExecutionRequest request) {
    try {
      outer = request.getStore();
    } catch (NoSuchMethodError | JUnitException none) {
      outer = null;
    }
  }

  /**
   * For a job's JVM, in which the build's session listeners do what they have done in the build's.
   * Returns what closes the session.
   */
  static Runnable openOwn() {
    LauncherSession session = LauncherFactory.openSession();
    try {
      outer = session.getStore();
    } catch (NoSuchMethodError none) {
      outer = null;
    }
    return session::close;
  }

  /** No method gives a session's store a parent, or lists the entries of another. */
  @Override
  public void launcherSessionOpened(LauncherSession session) {
    Object parent = outer;
    try {
      if (parent != null) {
        Field field = parent.getClass().getDeclaredField("parentStore");
        if (field.trySetAccessible()) {
          field.set(session.getStore(), parent);
        }
      }
    } catch (ReflectiveOperationException inAnotherRelease) {
      // Only the tests that read the store will notice.
    }
  }
}
