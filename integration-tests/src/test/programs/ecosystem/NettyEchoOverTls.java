// expect: pass
// needs: io.netty:netty-transport:4.1.118.Final io.netty:netty-common:4.1.118.Final io.netty:netty-buffer:4.1.118.Final io.netty:netty-resolver:4.1.118.Final io.netty:netty-codec:4.1.118.Final io.netty:netty-handler:4.1.118.Final io.netty:netty-transport-native-unix-common:4.1.118.Final io.netty:netty-transport-classes-epoll:4.1.118.Final
// varies: yes
// runs: 20
import io.netty.bootstrap.*;
import io.netty.buffer.*;
import io.netty.channel.*;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.nio.*;
import io.netty.handler.ssl.*;
import io.netty.handler.ssl.util.InsecureTrustManagerFactory;
import java.io.*;
import java.security.*;
import java.security.cert.*;
import java.util.HexFormat;
import java.util.concurrent.*;

/** Two clients of a Netty echo server, over TLS. */
public class NettyEchoOverTls {
  static byte[] der(int tag, byte[]... parts) {
    ByteArrayOutputStream body = new ByteArrayOutputStream(), all = new ByteArrayOutputStream();
    for (byte[] part : parts) body.writeBytes(part);
    int size = body.size();
    all.writeBytes(size < 128 ? new byte[] {(byte) tag, (byte) size}
        : size < 256 ? new byte[] {(byte) tag, (byte) 0x81, (byte) size} : new byte[] {(byte) tag, (byte) 0x82, (byte) (size >> 8), (byte) size});
    all.writeBytes(body.toByteArray());
    return all.toByteArray();
  }

  /** The client trusts anyone, so the certificate needs no real signature. */
  static X509Certificate certificate(PublicKey key) throws Exception {
    byte[] ecdsa = der(0x30, der(6, HexFormat.of().parseHex("2a8648ce3d040302")));
    byte[] name = der(0x30, der(0x31, der(0x30, der(6, new byte[] {0x55, 4, 3}), der(12, "localhost".getBytes()))));
    byte[] dates = der(0x30, der(0x17, "000101000000Z".getBytes()), der(0x17, "491231000000Z".getBytes()));
    byte[] whole = der(0x30, der(0x30, der(2, new byte[] {1}), ecdsa, name, dates, name, key.getEncoded()), ecdsa, der(3, new byte[2]));
    return (X509Certificate) CertificateFactory.getInstance("X.509").generateCertificate(new ByteArrayInputStream(whole));
  }

  static ChannelHandler secure(SslContext context, java.util.function.BiConsumer<ChannelHandlerContext, ByteBuf> read) {
    return new ChannelInitializer<Channel>() {
      @Override protected void initChannel(Channel channel) {
        channel.pipeline().addLast(context.newHandler(channel.alloc()), new SimpleChannelInboundHandler<ByteBuf>() {
          @Override protected void channelRead0(ChannelHandlerContext from, ByteBuf bytes) { read.accept(from, bytes); }
        });
      }
    };
  }

  public static void main(String[] args) throws Exception {
    assert Epoll.unavailabilityCause().getMessage().contains("noNative") : Epoll.unavailabilityCause();
    KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
    generator.initialize(256, new SecureRandom());
    KeyPair keys = generator.generateKeyPair();
    SslContext forServer = SslContextBuilder.forServer(keys.getPrivate(), certificate(keys.getPublic())).sslProvider(SslProvider.JDK).build();
    SslContext forClient = SslContextBuilder.forClient().trustManager(InsecureTrustManagerFactory.INSTANCE).sslProvider(SslProvider.JDK).build();
    EventLoopGroup group = new NioEventLoopGroup(2);
    try {
      Channel server = new ServerBootstrap().group(group).channel(NioServerSocketChannel.class)
          .childHandler(secure(forServer, (from, bytes) -> from.writeAndFlush(bytes.retain())))
          .bind("127.0.0.1", 0).sync().channel();
      BlockingQueue<Byte> echoes = new LinkedBlockingQueue<>();
      for (int i = 0; i < 2; i++) {
        new Bootstrap().group(group).channel(NioSocketChannel.class).handler(secure(forClient, (from, bytes) -> echoes.add(bytes.readByte())))
            .connect(server.localAddress()).sync().channel().writeAndFlush(Unpooled.wrappedBuffer(new byte[] {(byte) i}));
      }
      System.out.println(server.localAddress() + " " + echoes.take() + " " + echoes.take());
    } finally {
      group.shutdownGracefully(0, 1, TimeUnit.SECONDS).sync();
    }
  }
}
