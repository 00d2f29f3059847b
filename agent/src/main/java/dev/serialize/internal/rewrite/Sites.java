package dev.serialize.internal.rewrite;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Numbers sites: the program's from 1 upwards, the JDK's from -1 downwards. */
public final class Sites implements Numbering {
  private static final Map<String, List<Integer>> BY_CLASS = new HashMap<>();
  private static final Set<String> OWN = new HashSet<>();
  private static volatile CodeSite[] table = new CodeSite[1024];
  private static int count = 1;

  private final List<Integer> numbers;
  private int used;

  /** Numbers one class. A class that is loaded again gets the same numbers again. */
  Sites(String className, byte[] classFile) {
    synchronized (BY_CLASS) {
      String key = className + '/' + classFile.length + '/' + Arrays.hashCode(classFile);
      List<Integer> known = BY_CLASS.get(key);
      numbers = known == null ? new ArrayList<>() : known;
      BY_CLASS.put(key, numbers);
    }
  }

  public static CodeSite get(int number) {
    return table[Math.abs(number)];
  }

  /** Whether the class with this binary name is one of the user's own, and has a site. */
  public static boolean isOwn(String className) {
    synchronized (BY_CLASS) {
      return OWN.contains(className);
    }
  }

  /** All sites of the program so far. */
  public static List<CodeSite> ofProgram() {
    synchronized (BY_CLASS) {
      return Arrays.stream(table, 1, count).filter(site -> site.inProgram).toList();
    }
  }

  @Override
  public CodeSite siteAt(int number) {
    return get(number);
  }

  @Override
  public int classNumber(Shapes shapes, String name) {
    return shapes.number(name);
  }

  @Override
  public int add(CodeSite site) {
    synchronized (BY_CLASS) {
      if (used == numbers.size()) {
        CodeSite[] sites = count < table.length ? table : Arrays.copyOf(table, 2 * count);
        sites[count] = site;
        if (site.own) {
          OWN.add(site.className);
        }
        table = sites;
        numbers.add(site.inProgram ? count : -count);
        count++;
      }
      return numbers.get(used++);
    }
  }
}
