package dev.tipjar.agent.disclosure;

import dev.tipjar.agent.disclosure.AnnotatedMethods.Target;
import java.util.Map;
import net.bytebuddy.utility.OpenedClassReader;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Rewrites the annotated methods of one class, and copies all else byte for byte.
 *
 * <p>The application waits while this runs. So it uses Byte Buddy's class reader and method visitor
 * directly, on the ASM that the hooks have already loaded. {@code Advice} would write the same
 * code, but first loads Byte Buddy's whole type model, which takes many times as long.
 */
final class Weaver extends ClassVisitor {

  private final Map<String, Target> targets;
  private final String gateway;
  private final String owner;
  private boolean hasFrames;

  private Weaver(ClassWriter writer, Map<String, Target> targets, String gateway, String owner) {
    super(OpenedClassReader.ASM_API, writer);
    this.targets = targets;
    this.gateway = gateway;
    this.owner = owner;
  }

  /**
   * Returns the woven class, or null if nothing in it can be woven.
   *
   * @param gateway the internal name under which {@link Gateway} is defined
   */
  static byte @Nullable [] weave(byte[] classFile, String gateway, Warnings warnings) {
    ClassReader reader = OpenedClassReader.of(classFile, /* experimental= */ true);
    Map<String, Target> targets = AnnotatedMethods.in(reader, warnings);
    if (targets.isEmpty()) {
      return null;
    }
    ClassWriter writer = new ClassWriter(reader, 0);
    reader.accept(
        new Weaver(writer, targets, gateway, reader.getClassName()), ClassReader.EXPAND_FRAMES);
    return writer.toByteArray();
  }

  @Override
  public void visit(
      int version, int access, String name, String signature, String parent, String[] interfaces) {
    hasFrames = (version & 0xffff) >= Opcodes.V1_6;
    super.visit(version, access, name, signature, parent, interfaces);
  }

  @Override
  public MethodVisitor visitMethod(
      int access, String name, String descriptor, String signature, String[] exceptions) {
    MethodVisitor writer = super.visitMethod(access, name, descriptor, signature, exceptions);
    Target target = targets.get(name + descriptor);
    if (target == null) {
      return writer;
    }
    if (target.declaration().isBare()) {
      return new MethodVisitor(api, writer) {
        @Override
        public void visitCode() {
          super.visitCode();
          super.visitMethodInsn(Opcodes.INVOKESTATIC, gateway, "speculate", "()V", false);
        }
      };
    }
    boolean isStatic = (access & Opcodes.ACC_STATIC) != 0;
    return new DisclosingMethod(
        writer,
        target,
        new DisclosingMethod.Shape(owner, isStatic, descriptor, hasFrames),
        gateway);
  }
}
