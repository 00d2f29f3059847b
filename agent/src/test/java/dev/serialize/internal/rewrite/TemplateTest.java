package dev.serialize.internal.rewrite;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;

import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Site;
import org.junit.jupiter.api.Test;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;

class TemplateTest {
  private static byte[] classWith(int... constants) {
    ClassWriter writer = new ClassWriter(0);
    for (int constant : constants) {
      writer.newConst(constant);
    }
    writer.visit(Opcodes.V17, 0, "Constants", null, Code.OBJECT, null);
    return writer.toByteArray();
  }

  @Test
  void placeholdersOfEitherSignAreLinkedAndTheClassesOwnConstantsAreNot() {
    int first = Template.of(classWith(), new ClassReader(classWith())).base;
    for (int own : new int[] {first, -first, Integer.MIN_VALUE}) {
      byte[] original = classWith(own);
      Template template = Template.of(original, new ClassReader(original));
      CodeSite site = new CodeSite(new Site("Constants", "", 1, "", 0, true), Op.READ, "", "");
      int placeholder = template.add(site);
      template.classFile = classWith(own, placeholder, -placeholder);
      ClassReader linked =
          new ClassReader(template.link(new Sites("Constants", original), Rewritten.shapes()));
      assertEquals(own, linked.readInt(linked.getItem(1)));
      int number = linked.readInt(linked.getItem(2));
      assertSame(site, Sites.get(number));
      assertEquals(-number, linked.readInt(linked.getItem(3)));
    }
  }
}
