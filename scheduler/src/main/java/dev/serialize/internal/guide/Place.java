package dev.serialize.internal.guide;

import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Site;

/**
 * An operation at a site, in a form that travels between JVMs.
 *
 * @param key that of the site
 * @param label such as "write of state at Client.java:17"
 * @param isPlain whether only seeds with switch points at plain accesses can stop here
 */
public record Place(long key, String label, boolean inProgram, boolean isPlain) {
  static Place of(Site site, Op op) {
    String what;
    if (site.isField()) {
      what = (op == Op.READ || op == Op.VOLATILE_READ ? "read of " : "write of ") + site.subject;
    } else if (op == Op.ENTER) {
      what = "synchronized";
    } else if (!site.subject.isEmpty()) {
      what = site.subject + "()";
    } else {
      what = op.label();
    }
    return new Place(site.key, what + " at " + site, isKnownToUser(site), op.isPlainAccess());
  }

  static boolean isKnownToUser(Site site) {
    return site.inProgram && !site.inCoroutines;
  }
}
