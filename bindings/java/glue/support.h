/* What the generated JNI functions share: arrays in, results out, and exceptions. */

#ifndef WTA_JNI_SUPPORT_H
#define WTA_JNI_SUPPORT_H

#include <jni.h>
#include <wta.h>

enum use {
    INPUT,
    OUTPUT,
    /* C strings one after another, which C takes as an array of pointers. */
    TEXTS,
    /* Addresses as longs, which C takes as an array of pointers. */
    HANDLES
};

/* A Java array, which may be null, as an argument of a C function. */
struct array {
    jarray java;
    enum use use;
    size_t item_size;
    size_t length;
    /* What the C function gets: the array in place, or else `copy`. */
    void *items;
    void *copy;
};

#define ARRAY(java, use, item) {java, use, sizeof(item), 0, NULL, NULL}

/* Sets `items` of each array, or throws and returns false. Until give_back the thread must not call
 * into the JVM, unless `may_call_back` is set, which costs a copy. */
bool borrow(JNIEnv *env, struct array *arrays, size_t count, bool may_call_back);
void give_back(JNIEnv *env, struct array *arrays, size_t count, bool succeeded);

/* Throws the exception for a failure, and tells whether it did. */
bool throws(JNIEnv *env, wta_status status);

/* Each returns NULL if it throws. from_buffer frees its buffer. */
jbyteArray from_bytes(JNIEnv *env, const char *items, size_t length);
jintArray from_ints(JNIEnv *env, const uint32_t *items, size_t length);
jlongArray from_longs(JNIEnv *env, const uint64_t *items, size_t length);
jbyteArray from_c_string(JNIEnv *env, const char *text);
jbyteArray from_buffer(JNIEnv *env, wta_buffer *buffer);

static inline size_t to_size(jlong size) {
    return (uint64_t)size > SIZE_MAX ? SIZE_MAX : (size_t)size;
}

#endif
