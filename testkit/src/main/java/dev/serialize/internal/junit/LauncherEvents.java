package dev.serialize.internal.junit;

import org.junit.platform.launcher.LauncherDiscoveryListener;
import org.junit.platform.launcher.LauncherDiscoveryRequest;
import org.junit.platform.launcher.LauncherSession;
import org.junit.platform.launcher.LauncherSessionListener;

/** Hears what a launcher tells from 1.8 on. An older one cannot load this class. */
public final class LauncherEvents implements LauncherDiscoveryListener, LauncherSessionListener {
  public LauncherEvents() {}

  @Override
  public void launcherDiscoveryStarted(LauncherDiscoveryRequest request) {
    Claims.forget();
  }

  @Override
  public void launcherSessionClosed(LauncherSession session) {
    SuiteListener.show();
  }
}
