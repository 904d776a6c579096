/* The part of the JNI glue that is not generated. Text crosses as arrays of UTF-8 bytes, never as
 * JNI's strings, whose modified UTF-8 would damage emoji and NUL. */

#include "support.h"

#include <stdlib.h>
#include <string.h>

static JavaVM *machine;

JNIEXPORT jint JNICALL JNI_OnLoad(JavaVM *loaded_by, void *reserved) {
    (void)reserved;
    machine = loaded_by;
    return JNI_VERSION_1_8;
}

static void throw_out_of_memory(JNIEnv *env, const char *message) {
    jclass error =
        (*env)->ExceptionCheck(env) ? NULL : (*env)->FindClass(env, "java/lang/OutOfMemoryError");
    if (error) {
        (*env)->ThrowNew(env, error, message);
    }
}

/* Pointers to the C strings in `texts`, followed by the copy that they point into. */
static void *copy_texts(const char *texts, size_t bytes) {
    size_t count = 0;
    for (size_t i = 0; i < bytes; i++) {
        count += texts[i] == '\0';
    }
    char **pointers = malloc(count * sizeof *pointers + bytes + 1);
    char *text = pointers ? memcpy(pointers + count, texts, bytes) : NULL;
    for (size_t i = 0; text && i < count; i++, text += strlen(text) + 1) {
        pointers[i] = text;
    }
    return pointers;
}

static void *copy_handles(const jlong *addresses, size_t count) {
    void **pointers = malloc(count * sizeof *pointers + 1);
    for (size_t i = 0; pointers && i < count; i++) {
        pointers[i] = (void *)(intptr_t)addresses[i];
    }
    return pointers;
}

static void *copy_items(const void *items, size_t bytes) {
    void *copy = malloc(bytes + 1);
    return copy ? memcpy(copy, items, bytes) : NULL;
}

static bool borrow_one(JNIEnv *env, struct array *array, bool may_call_back) {
    void *items = (*env)->GetPrimitiveArrayCritical(env, array->java, NULL);
    if (items && (may_call_back || array->use == TEXTS || array->use == HANDLES)) {
        array->copy = array->use == TEXTS     ? copy_texts(items, array->length)
                      : array->use == HANDLES ? copy_handles(items, array->length)
                                              : copy_items(items, array->length * array->item_size);
        (*env)->ReleasePrimitiveArrayCritical(env, array->java, items, JNI_ABORT);
        items = array->copy;
    }
    array->items = items;
    return items != NULL;
}

bool borrow(JNIEnv *env, struct array *arrays, size_t count, bool may_call_back) {
    /* No length can be asked for once an array is held. */
    for (size_t i = 0; i < count; i++) {
        arrays[i].length = arrays[i].java ? (size_t)(*env)->GetArrayLength(env, arrays[i].java) : 0;
    }
    for (size_t i = 0; i < count; i++) {
        if (arrays[i].java && !borrow_one(env, &arrays[i], may_call_back)) {
            give_back(env, arrays, i, false);
            throw_out_of_memory(env, "no memory for an argument");
            return false;
        }
    }
    return true;
}

void give_back(JNIEnv *env, struct array *arrays, size_t count, bool succeeded) {
    while (count-- > 0) {
        struct array *array = &arrays[count];
        bool is_written = succeeded && array->use == OUTPUT;
        void *items = array->copy ? NULL : array->items;
        if (array->copy && is_written) {
            items = (*env)->GetPrimitiveArrayCritical(env, array->java, NULL);
            if (items) {
                memcpy(items, array->copy, array->length * array->item_size);
            }
        }
        if (items) {
            (*env)->ReleasePrimitiveArrayCritical(env, array->java, items,
                                                  is_written ? 0 : JNI_ABORT);
        }
        free(array->copy);
    }
}

#define FROM_ARRAY(name, Type, item, jitem)                                                        \
    jitem##Array name(JNIEnv *env, const item *items, size_t length) {                             \
        if (length > INT32_MAX) {                                                                  \
            throw_out_of_memory(env, "the result is too long for an array");                       \
            return NULL;                                                                           \
        }                                                                                          \
        jitem##Array array = (*env)->New##Type##Array(env, (jsize)length);                         \
        if (array && length > 0) {                                                                 \
            (*env)->Set##Type##ArrayRegion(env, array, 0, (jsize)length, (const jitem *)items);    \
        }                                                                                          \
        return (*env)->ExceptionCheck(env) ? NULL : array;                                         \
    }

FROM_ARRAY(from_bytes, Byte, char, jbyte)
FROM_ARRAY(from_ints, Int, uint32_t, jint)
FROM_ARRAY(from_longs, Long, uint64_t, jlong)

jbyteArray from_c_string(JNIEnv *env, const char *text) {
    return from_bytes(env, text, strlen(text));
}

jbyteArray from_buffer(JNIEnv *env, wta_buffer *buffer) {
    jbyteArray bytes = from_bytes(env, wta_buffer_data(buffer), wta_buffer_length(buffer));
    wta_buffer_free(buffer);
    return bytes;
}

/* The message, the file and the states of the last error. */
static jobjectArray error_texts(JNIEnv *env) {
    jsize count = 2;
    while (count < INT32_MAX && wta_last_error_state((size_t)count - 2)) {
        count++;
    }
    jclass bytes_class = (*env)->FindClass(env, "[B");
    jobjectArray texts = bytes_class ? (*env)->NewObjectArray(env, count, bytes_class, NULL) : NULL;
    for (jsize i = 0; texts && i < count; i++) {
        const char *text = i == 0   ? wta_last_error()
                           : i == 1 ? wta_last_error_file()
                                    : wta_last_error_state((size_t)i - 2);
        jbyteArray bytes = from_c_string(env, text);
        if (!bytes) {
            return NULL;
        }
        (*env)->SetObjectArrayElement(env, texts, i, bytes);
        (*env)->DeleteLocalRef(env, bytes);
    }
    return texts;
}

/* The error is read here, in the call that failed: by the next call a virtual thread may have moved
 * to another carrier. */
bool throws(JNIEnv *env, wta_status status) {
    if (status == WTA_OK) {
        return false;
    }
    jlong line = (jlong)wta_last_error_line(), column = (jlong)wta_last_error_column();
    jobjectArray texts = (*env)->ExceptionCheck(env) ? NULL : error_texts(env);
    jclass owner = texts ? (*env)->FindClass(env, "wta/WtaException") : NULL;
    jmethodID raise = owner ? (*env)->GetStaticMethodID(env, owner, "raise", "(I[[BJJ)V") : NULL;
    if (raise) {
        (*env)->CallStaticVoidMethod(env, owner, raise, (jint)status, texts, line, column);
    }
    return true;
}

/* Callbacks come on the thread of a call from Java, so there is always an environment. */
static JNIEnv *environment(void) {
    void *env = NULL;
    (*machine)->GetEnv(machine, &env, JNI_VERSION_1_8);
    return env;
}

static void report(void *watch, const char *operation, size_t states, size_t bytes,
                   double seconds) {
    JNIEnv *env = environment();
    if (!env || (*env)->ExceptionCheck(env) || (*env)->PushLocalFrame(env, 4) != JNI_OK) {
        return;
    }
    jobject alive = (*env)->NewLocalRef(env, watch);
    jmethodID method =
        alive ? (*env)->GetMethodID(env, (*env)->GetObjectClass(env, alive), "report", "([BJJD)V")
              : NULL;
    jbyteArray name = method ? from_c_string(env, operation) : NULL;
    if (name) {
        (*env)->CallVoidMethod(env, alive, method, name, (jlong)states, (jlong)bytes, seconds);
    }
    /* Watch.report keeps what a listener throws. Anything else costs only this report. */
    (*env)->ExceptionClear(env);
    (*env)->PopLocalFrame(env, NULL);
}

static void release(void *watch) {
    JNIEnv *env = environment();
    if (env) {
        (*env)->DeleteWeakGlobalRef(env, watch);
    }
}

/* The reference is weak, because the watch owns the options: a strong one would keep both for ever.
 */
JNIEXPORT void JNICALL Java_wta_Watch_listen(JNIEnv *env, jobject self, jlong options) {
    jweak watch = (*env)->NewWeakGlobalRef(env, self);
    if (watch && throws(env, wta_options_set_progress((wta_options *)(intptr_t)options, report,
                                                      watch, release))) {
        release(watch);
    }
}
