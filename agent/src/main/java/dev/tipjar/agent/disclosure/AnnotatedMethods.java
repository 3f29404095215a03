package dev.tipjar.agent.disclosure;

import java.util.HashMap;
import java.util.Map;
import java.util.StringJoiner;
import net.bytebuddy.utility.OpenedClassReader;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.AnnotationVisitor;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Finds a class's well-formed annotations, and warns of the others. */
final class AnnotatedMethods extends ClassVisitor {

  /** A method to weave, with the first local variable slot that it leaves unused. */
  record Target(Declaration declaration, int freeSlot) {}

  private final Map<String, Target> targets = new HashMap<>();
  private final String className;
  private final Warnings warnings;

  private AnnotatedMethods(String className, Warnings warnings) {
    super(OpenedClassReader.ASM_API);
    this.className = className;
    this.warnings = warnings;
  }

  /** The methods to weave, each under its name followed by its descriptor. */
  static Map<String, Target> in(ClassReader reader, Warnings warnings) {
    AnnotatedMethods finder =
        new AnnotatedMethods(reader.getClassName().replace('/', '.'), warnings);
    reader.accept(finder, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
    return finder.targets;
  }

  @Override
  public @Nullable MethodVisitor visitMethod(
      int access, String name, String descriptor, String signature, String[] exceptions) {
    // A bridge carries a copy of the annotation of the method that it calls.
    return (access & Opcodes.ACC_BRIDGE) != 0 ? null : new Candidate(name, descriptor);
  }

  private final class Candidate extends MethodVisitor {
    private final String name;
    private final String descriptor;
    private @Nullable Elements elements;
    private int freeSlot = -1;

    Candidate(String name, String descriptor) {
      super(OpenedClassReader.ASM_API);
      this.name = name;
      this.descriptor = descriptor;
    }

    @Override
    public @Nullable AnnotationVisitor visitAnnotation(String type, boolean visible) {
      if (!type.equals(Disclosures.ANNOTATION)) {
        return null;
      }
      elements = new Elements();
      return elements;
    }

    @Override
    public void visitMaxs(int maxStack, int maxLocals) {
      freeSlot = maxLocals;
    }

    @Override
    public void visitEnd() {
      if (elements == null) {
        return;
      }
      Type[] parameters = Type.getArgumentTypes(descriptor);
      StringJoiner label = new StringJoiner(", ", name + "(", ")");
      for (Type parameter : parameters) {
        String type = parameter.getClassName();
        label.add(type.substring(type.lastIndexOf('.') + 1));
      }
      try {
        if (freeSlot < 0) {
          throw new MalformedException("the method has no body; annotate the one that reads");
        }
        if (name.startsWith("<")) {
          throw new MalformedException("a constructor or initialiser cannot disclose");
        }
        Declaration declaration =
            Declaration.parse(label.toString(), parameters.length, elements.values);
        targets.put(name + descriptor, new Target(declaration, freeSlot));
      } catch (MalformedException e) {
        warnings.ignored(className, label.toString(), e.reason());
      }
    }
  }

  private static final class Elements extends AnnotationVisitor {
    final Map<String, String> values = new HashMap<>();

    Elements() {
      super(OpenedClassReader.ASM_API);
    }

    @Override
    public void visit(String element, Object value) {
      values.put(element, value.toString());
    }
  }
}
