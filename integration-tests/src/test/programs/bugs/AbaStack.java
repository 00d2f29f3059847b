// expect: exception
import java.util.concurrent.atomic.*;

/** A pop must pause while another thread pops twice and pushes the first node back. */
public class AbaStack {
  static class Node { volatile Node next; volatile boolean out; }
  static final AtomicReference<Node> TOP = new AtomicReference<>();

  static void push(Node node) {
    node.out = false;
    do { node.next = TOP.get(); } while (!TOP.compareAndSet(node.next, node));
  }

  static Node pop() {
    Node node;
    do { node = TOP.get(); } while (!TOP.compareAndSet(node, node.next));
    node.out = true;
    return node;
  }

  public static void main(String[] args) throws Exception {
    for (int i = 0; i < 4; i++) push(new Node());
    Thread t = new Thread(AbaStack::pop);
    t.start();
    Node first = pop();
    pop();
    push(first);
    t.join();
    assert !TOP.get().out;
  }
}
