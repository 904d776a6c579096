import static java.lang.String.format;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * Writes the class Native and its JNI functions from wta.h, so that a function of the C API needs
 * no glue by hand. Usage: java Generate.java wta.h support.c FOLDER
 *
 * <p>wta_foo_bar becomes Native.fooBar, which takes handles, strings and arrays, returns what the
 * function puts in {@code out}, and throws for a status. A function that support.c calls is left
 * to it. A parameter of a shape that is not known here stops the build.
 */
public final class Generate {
    /** Java's type for each number type of C, the header's own among them. */
    private final Map<String, String> numbers = new HashMap<>(Map.of("bool", "boolean", "int",
            "int", "uint32_t", "int", "uint64_t", "long", "size_t", "long", "double", "double"));
    private final Set<String> handles = new HashSet<>();
    /** The handles that some function changes, and that threads must therefore take turns on. */
    private final Set<String> mutable = new HashSet<>();
    private final StringBuilder java = new StringBuilder();
    private final StringBuilder c = new StringBuilder();

    public static void main(String[] arguments) throws IOException {
        String header = Files.readString(Path.of(arguments[0])).replaceAll("(?s)/\\*.*?\\*/", "");
        Generate generate = new Generate();
        generate.translate(header, Files.readString(Path.of(arguments[1])));
        Path folder = Path.of(arguments[2]);
        Files.createDirectories(folder.resolve("wta"));
        String notice = "/* Generated from wta.h. Do not edit. */\n\n";
        Files.writeString(folder.resolve("wta/Native.java"),
                notice + "package wta;\n\n"
                        + "final class Native {\n    static {\n        Loader.load();\n    }\n\n"
                        + "    private Native() {}\n\n" + generate.java + "}\n");
        Files.writeString(
                folder.resolve("native.c"), notice + "#include \"support.h\"\n" + generate.c);
    }

    private void translate(String header, String support) {
        for (MatchResult type : find("typedef struct (\\w+) ", header)) {
            handles.add(type.group(1));
        }
        for (MatchResult type : find("typedef (uint\\d+_t) (\\w+);", header)) {
            numbers.put(type.group(2), numbers.get(type.group(1)));
        }
        for (MatchResult receiver : find("(?<!_free)\\((wta_\\w+) \\*\\w", header)) {
            mutable.add(receiver.group(1));
        }
        for (MatchResult constant : find("WTA_(\\w+) (?:= )?(\\d+)\\b", header)) {
            java.append(format(
                    "    static final int %s = %s;\n", constant.group(1), constant.group(2)));
        }
        for (MatchResult function :
                find("(?m)^(\\w[\\w ]*?[ *])(wta_\\w+)\\(([^;]*)\\);", header)) {
            if (find("\\b" + function.group(2) + "\\(", support).isEmpty()) {
                new Function(function.group(1).trim(), function.group(2), function.group(3))
                        .write();
            }
        }
    }

    /** The two halves of one function's glue, gathered parameter by parameter. */
    private final class Function {
        private final String name;
        private final boolean hasStatus;
        private final List<String> javaParameters = new ArrayList<>();
        private final List<String> javaSetup = new ArrayList<>();
        private final List<String> javaArguments = new ArrayList<>();
        /** The parameters of the native method, each as its Java type and its name. */
        private final List<String[]> crossing = new ArrayList<>();
        private final List<String> arrays = new ArrayList<>();
        /** The arrays that wait for the size_t that is their length. */
        private final List<String> unmeasured = new ArrayList<>();
        private final List<String> cArguments = new ArrayList<>();
        private final List<String> cOutputs = new ArrayList<>();
        /** Whether it takes options, whose progress listener is Java code. */
        private boolean mayCallBack;
        private String javaType = "void";
        private String javaResult = "%s";
        private String nativeType = "void";
        private String cResult = "";

        Function(String returned, String name, String list) {
            this.name = name;
            hasStatus = returned.endsWith("wta_status");
            if (returned.equals("const char *")) {
                result("String", "Text.decode(%s)", "byte[]", "from_c_string(env, %s)");
            }
            String[] parameters = list.equals("void") ? new String[0] : list.split(",\\s*");
            for (int i = 0; i < parameters.length; i++) {
                String type = parameters[i].replaceAll("\\w+$", "").trim();
                String label = parameters[i].replaceAll(".*\\W", "");
                boolean hasLength =
                        i + 1 < parameters.length && parameters[i + 1].endsWith("length");
                if (label.equals("out")) {
                    output(type);
                    break;
                }
                // The suffix keeps the name apart from keywords and from the glue's own names.
                input(type, camel(label) + "_", hasLength);
            }
        }

        private void input(String type, String label, boolean hasLength) {
            String base = base(type);
            if (name.endsWith("_free")) {
                pass("long", label, "long", label, "(" + type + ")(intptr_t)" + label);
            } else if (type.equals("size_t") && !unmeasured.isEmpty()) {
                javaArguments.add(unmeasured.stream().collect(joining(", ", "Call.length(", ")")));
                unmeasured.clear();
                crossing.add(new String[] {"long", label});
                cArguments.add("to_size(" + label + ")");
            } else if (type.equals("size_t")) {
                pass("long", label, "long", "Call.size(" + label + ")", "to_size(" + label + ")");
            } else if (numbers.containsKey(type)) {
                pass(numbers.get(type), label, numbers.get(type), label, "(" + type + ")" + label);
            } else if (handles.contains(base) && type.endsWith("*const *")) {
                array("Handle[]", label, "long[]", "call.use(" + label + ")", "HANDLES", "jlong");
                unmeasured.add(label);
            } else if (handles.contains(base)) {
                mayCallBack |= base.equals("wta_options");
                pass("Handle", label, "long", "call.use(" + label + ")",
                        "(" + type + ")(intptr_t)" + label);
            } else if (type.equals("const char *const *")) {
                array("String[]", label, "byte[]", "Text.terminated(" + label + ")", "TEXTS",
                        "char");
                unmeasured.add(label);
            } else if (type.equals("const char *") && hasLength) {
                javaSetup.add("byte[] " + label + "bytes = Text.encode(" + label + ");");
                array("String", label, "byte[]", label + "bytes", "INPUT", "char");
                unmeasured.add(label + "bytes");
            } else if (type.equals("const char *")) {
                array("String", label, "byte[]", "Text.terminated(" + label + ")", "INPUT", "char");
            } else if (type.equals("const void *")) {
                array("byte[]", label, "byte[]", label, "INPUT", "char");
                unmeasured.add(label);
            } else {
                String items = element(base) + "[]";
                array(items, label, items, label, type.startsWith("const") ? "INPUT" : "OUTPUT",
                        base);
                unmeasured.add(label);
            }
        }

        /**
         * Adds a parameter. It has {@code type} in the Java method, which turns it by the
         * expression {@code inJava} into the type {@code crossed} of the native method, which gives
         * the expression {@code inC} to the C function.
         */
        private void pass(String type, String label, String crossed, String inJava, String inC) {
            javaParameters.add(type + " " + label);
            javaArguments.add(inJava);
            crossing.add(new String[] {crossed, label});
            cArguments.add(inC);
        }

        /** Passes an array. {@code use} and the C type {@code item} go to ARRAY of support.h. */
        private void array(
                String type, String label, String crossed, String inJava, String use, String item) {
            pass(type, label, crossed, inJava, "arrays[" + arrays.size() + "].items");
            arrays.add("ARRAY(" + label + ", " + use + ", " + item + ")");
        }

        private void output(String type) {
            String base = base(type);
            cOutputs.add(type.substring(0, type.length() - 1) + "out = 0;");
            cArguments.add("&out");
            if (base.equals("wta_buffer")) {
                result("byte[]", "%s", "byte[]", "from_buffer(env, out)");
            } else if (handles.contains(base)) {
                String kind = base.substring("wta_".length());
                result("Handle",
                        "Handle.of(%s, \"" + kind.replace('_', ' ') + "\", Native::" + camel(kind)
                                + "Free0, " + mutable.contains(base) + ")",
                        "long", "(jlong)(intptr_t)out");
            } else if (type.startsWith("const")) {
                cOutputs.add("size_t length = 0;");
                cArguments.add("&length");
                String item = base.equals("char") ? "byte" : element(base);
                result(base.equals("char") ? "String" : item + "[]",
                        base.equals("char") ? "Text.decode(%s)" : "%s", item + "[]",
                        "from_" + item + "s(env, out, length)");
            } else {
                result(numbers.get(base), "%s", numbers.get(base),
                        "(j" + numbers.get(base) + ")out");
            }
        }

        /** Sets the result, as {@link #pass} adds a parameter. %s stands for the call. */
        private void result(String type, String inJava, String crossed, String inC) {
            javaType = type;
            javaResult = inJava;
            nativeType = crossed;
            cResult = inC;
        }

        /** Java's type for the items of an array, which must be as wide in C on every platform. */
        private String element(String type) {
            if (!numbers.containsKey(type) || type.equals("size_t") || type.equals("bool")) {
                throw new IllegalArgumentException(name + " has an array of " + type);
            }
            return numbers.get(type);
        }

        void write() {
            String method = camel(name.substring("wta_".length()));
            writeJava(method);
            writeC(method);
        }

        private void writeJava(String method) {
            java.append("\n    private static native " + nativeType + " " + method + "0("
                    + crossing.stream().map(p -> p[0] + " " + p[1]).collect(joining(", "))
                    + ");\n");
            if (name.endsWith("_free")) {
                return;
            }
            String body = String.join(" ", javaSetup) + (javaType.equals("void") ? "" : "return ")
                    + format(javaResult, method + "0(" + String.join(", ", javaArguments) + ")")
                    + ";";
            if (body.contains("call.use")) {
                body = "try (Call call = new Call()) {\n            " + body + "\n        }";
            }
            java.append("\n    static " + javaType + " " + method + "("
                    + String.join(", ", javaParameters) + ") {\n        " + body + "\n    }\n");
        }

        private void writeC(String method) {
            String call = name + "(" + String.join(", ", cArguments) + ")";
            String giveUp = nativeType.equals("void") ? "return;" : "return 0;";
            List<String> body = new ArrayList<>(List.of("(void)env, (void)owner;"));
            body.addAll(cOutputs);
            if (!arrays.isEmpty()) {
                body.add("struct array arrays[] = {" + String.join(", ", arrays) + "};");
                body.add("if (!borrow(env, arrays, " + arrays.size() + ", " + mayCallBack + ")) "
                        + giveUp);
            }
            if (hasStatus) {
                body.add("wta_status status = " + call + ";");
                if (!arrays.isEmpty()) {
                    body.add("give_back(env, arrays, " + arrays.size() + ", status == WTA_OK);");
                }
                body.add("if (throws(env, status)) " + giveUp);
            }
            if (!cResult.isEmpty()) {
                body.add("return " + format(cResult, call) + ";");
            } else if (!hasStatus) {
                body.add(call + ";");
            }
            c.append("\nJNIEXPORT " + jni(nativeType) + " JNICALL Java_wta_Native_" + method
                    + "0(JNIEnv *env, jclass owner"
                    + crossing.stream().map(p -> ", " + jni(p[0]) + " " + p[1]).collect(joining())
                    + ") {\n    " + String.join("\n    ", body) + "\n}\n");
        }
    }

    private static List<MatchResult> find(String pattern, String text) {
        return Pattern.compile(pattern).matcher(text).results().collect(toList());
    }

    private static String base(String type) {
        return type.replaceAll("\\bconst\\b|[* ]", "");
    }

    private static String jni(String type) {
        return type.equals("void") ? type : "j" + type.replace("[]", "Array");
    }

    private static String camel(String name) {
        return Pattern.compile("_(.)").matcher(name).replaceAll(
                match -> match.group(1).toUpperCase(Locale.ROOT));
    }
}
