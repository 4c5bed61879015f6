/*
 * The loops over rows of bytes, in portable C. vector.h says what each does.
 */
#pragma once

#include "runtime.h"

static void plain_pack_bits(uint8_t *restrict digits, const uint8_t *restrict bits, size_t count)
{
    for (size_t i = 0; i < count / 4; i++, bits += 4)
        digits[i] = bits[0] | bits[1] << 1 | bits[2] << 2 | bits[3] << 3;
    if (count % 4) {
        digits[count / 4] = 0;
        for (size_t i = 0; i < count % 4; i++)
            digits[count / 4] |= bits[i] << i;
    }
}

static void plain_xor_rows(uint8_t *restrict sum, const uint8_t *restrict table,
                           const uint8_t *restrict digits, size_t count, size_t width)
{
    for (size_t start = 0; start < width; start += 32) {
        uint64_t total[4] = {0}, row[4];
        for (size_t i = 0; i < count; i++) {
            memcpy(row, table + (16 * i + digits[i]) * width + start, sizeof row);
            for (int j = 0; j < 4; j++)
                total[j] ^= row[j];
        }
        memcpy(sum + start, total, sizeof total);
    }
}

static void plain_add_multiple(uint8_t *restrict sum, const uint8_t *restrict half_products,
                               const uint8_t *restrict row, size_t width)
{
    for (size_t i = 0; i < width; i++)
        sum[i] ^= half_products[row[i] & 15] ^ half_products[16 + (row[i] >> 4)];
}

static int plain_find_zeros(int32_t *restrict places, const uint8_t *restrict row, size_t count)
{
    int found = 0;
    for (size_t i = 0; i < count; i++)
        if (!row[i])
            places[found++] = (int32_t)i;
    return found;
}
