package dev.serialize.internal.threadsafe;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

@SuppressWarnings("UnusedVariable") // The fields are read by reflection.
class ResultTextTest {
  private static final Object SUBJECT = new Object();

  static final class Node {
    public int value;
    public final List<Object> links = new ArrayList<>();
  }

  static final class Mean {
    private int sum = 6;
    private int retries = 9;

    int mean() {
      return sum / 2;
    }
  }

  static final class Bare {
    int count = 3;
    volatile boolean locked;
    private int secret;
  }

  record Point(int x, int y) {}

  private static String text(Object value) {
    return ResultText.plain(SUBJECT, ResultText.Depth.FULL).of(value);
  }

  @Test
  void aBeanShowsTheFieldsThatItsMethodsRead() {
    assertEquals("Mean(sum=6)", text(new Mean()));
  }

  @Test
  void aBeanWithNoMethodsShowsThePlainFieldsOfItsPackage() {
    assertEquals("Bare(count=3)", text(new Bare()));
  }

  @Test
  void aCycleEndsAndTheSubjectIsNotEntered() {
    Node node = new Node();
    node.links.addAll(List.of(node, SUBJECT));
    assertEquals("Node(value=0, links=[^2, this])", text(node));
  }

  @Test
  void aGraphWithTooManyPathsIsNotCompared() {
    List<Node> nodes = Stream.generate(Node::new).limit(9).toList();
    nodes.forEach(node -> node.links.addAll(nodes));
    assertEquals(ResultText.OPAQUE, text(nodes.get(0)));
  }

  @Test
  void setsAreSortedAndListsAreNot() {
    List<Point> points = List.of(new Point(2, 0), new Point(1, 0));
    assertEquals("[Point(2, 0), Point(1, 0)]", text(points));
    assertEquals("[Point(1, 0), Point(2, 0)]", text(new LinkedHashSet<>(points)));
  }

  @Test
  void theJdksHoldersShowTheirContents() {
    assertEquals("[1=7]", text(new ConcurrentHashMap<>(Map.of(1, new AtomicLong(7)))));
  }

  @Test
  void numbersTellObjectsApart() {
    ResultText text = ResultText.numbering(SUBJECT, ResultText.Depth.FULL);
    Mean first = new Mean();
    assertEquals("[Mean#1(sum=6), Mean#2(sum=6)]", text.of(List.of(first, new Mean())));
    assertEquals("Mean#1(sum=6)", text.of(first));
  }

  @Test
  void aMaskChangesTheNumberOfNoOtherObject() {
    Node node = new Node();
    node.links.add(new Node());
    ResultText text = ResultText.numbering(SUBJECT, ResultText.Depth.FULL);
    assertEquals("Node#1(value=0, links=?)", text.of(node, "links"::equals));
    assertEquals("Node#3(value=0, links=[])", text.of(new Node()));
  }
}
