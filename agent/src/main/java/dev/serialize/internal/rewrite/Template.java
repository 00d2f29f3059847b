package dev.serialize.internal.rewrite;

import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.ClassReader;

/**
 * A rewritten class of the program, in a form that serves any JVM. Sites and classes are numbered
 * as they load, so its code has placeholders for those numbers, each in an entry of the constant
 * pool. Code may also hold a placeholder's negation.
 */
final class Template implements Numbering {
  /** Room for the placeholders of one kind. No constant pool has as many entries. */
  private static final int RANGE = 1 << 16;

  private static final int INTEGER_TAG = 3;

  /** The first placeholder. Those of sites come before those of classes. */
  final int base;

  final List<CodeSite> sites = new ArrayList<>();
  final List<String> classes = new ArrayList<>();
  byte[] classFile = {};

  Template(int base) {
    this.base = base;
  }

  /** Picks placeholders that are no constants of the original class. */
  static Template of(byte[] original, ClassReader reader) {
    int base = 0x5e000000;
    for (int i = 1; i < reader.getItemCount(); i++) {
      int item = reader.getItem(i);
      if (item > 0
          && original[item - 1] == INTEGER_TAG
          && isPlaceholder(reader.readInt(item), base)) {
        base -= 2 * RANGE;
        i = 0;
      }
    }
    return new Template(base);
  }

  private static boolean isPlaceholder(int value, int base) {
    return Math.abs(value) >= base && Math.abs(value) < base + 2 * RANGE;
  }

  @Override
  public int add(CodeSite site) {
    sites.add(site);
    return base + sites.size() - 1;
  }

  @Override
  public CodeSite siteAt(int number) {
    return sites.get(number - base);
  }

  @Override
  public int classNumber(Shapes shapes, String name) {
    if (!classes.contains(name)) {
      classes.add(name);
    }
    return base + RANGE + classes.indexOf(name);
  }

  /** Registers its sites, and returns the class file with this JVM's numbers. */
  byte[] link(Sites registry, Shapes shapes) {
    int[] numbers = new int[sites.size()];
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] = registry.add(sites.get(i));
    }
    ClassReader reader = new ClassReader(classFile);
    byte[] linked = classFile.clone();
    for (int i = 1; i < reader.getItemCount(); i++) {
      int item = reader.getItem(i);
      if (item > 0
          && classFile[item - 1] == INTEGER_TAG
          && isPlaceholder(reader.readInt(item), base)) {
        int placeholder = reader.readInt(item);
        int index = Math.abs(placeholder) - base;
        int number =
            Integer.signum(placeholder)
                * (index < RANGE ? numbers[index] : shapes.number(classes.get(index - RANGE)));
        for (int n = 0; n < Integer.BYTES; n++) {
          linked[item + n] = (byte) (number >> 24 - 8 * n);
        }
      }
    }
    return linked;
  }
}
