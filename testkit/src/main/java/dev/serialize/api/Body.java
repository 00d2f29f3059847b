package dev.serialize.api;

import java.io.Serializable;

/** The code to run. It is serializable only so that a lambda can be found again by its name. */
@FunctionalInterface
public interface Body extends Serializable {
  void run() throws Throwable;
}
