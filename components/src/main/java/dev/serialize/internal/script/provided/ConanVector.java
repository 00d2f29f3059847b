package dev.serialize.internal.script.provided;

import java.util.Vector;

/** A list of any values, which scripts from before boxing use for their allowed times. */
@SuppressWarnings("JdkObsolete") // Scripts may call any method of Vector.
public class ConanVector extends Vector<Object> {
  private static final long serialVersionUID = 1;
}
