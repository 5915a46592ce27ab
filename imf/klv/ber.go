package klv

import (
	"fmt"
	"math"
	"math/bits"
)

// UnknownLength stands for the length byte 80, which leaves it to the
// application to find the end of the value (clause 4.2).
const UnknownLength = -1

// maxLengthSize is the size of the longest BER length: fe and 126 bytes.
const maxLengthSize = 127

// ParseLength reads the BER length that starts b, and returns its size too.
func ParseLength(b []byte) (length int64, size int, err error) {
	switch {
	case len(b) == 0:
		return 0, 0, fmt.Errorf("%w before a length", ErrTruncated)
	case b[0] < 0x80:
		return int64(b[0]), 1, nil
	case b[0] == 0x80:
		return UnknownLength, 1, nil
	case b[0] == 0xff:
		return 0, 0, fmt.Errorf("%w: a length starts with the reserved byte ff", ErrMalformed)
	}
	size = 1 + int(b[0]&0x7f)
	if size > len(b) {
		return 0, 0, fmt.Errorf("%w inside a length", ErrTruncated)
	}
	for _, c := range b[1:size] {
		if length > math.MaxInt64>>8 {
			return 0, 0, fmt.Errorf("%w: a length does not fit in 63 bits", ErrMalformed)
		}
		length = length<<8 | int64(c)
	}
	return length, size, nil
}

// AppendLength appends a BER length of minSize bytes, or of as many as it
// needs. Any negative length is written as [UnknownLength].
func AppendLength(dst []byte, length int64, minSize int) []byte {
	switch {
	case length < 0:
		return append(dst, 0x80)
	case length < 0x80 && minSize <= 1:
		return append(dst, byte(length))
	}
	needed := (bits.Len64(uint64(length)) + 7) / 8
	asked := min(minSize, maxLengthSize) - 1 // less the byte that gives the size
	size := max(needed, asked)
	dst = append(dst, 0x80|byte(size))
	return appendUint(dst, uint64(length), size)
}

func appendUint(dst []byte, v uint64, size int) []byte {
	for i := size - 1; i >= 0; i-- {
		dst = append(dst, byte(v>>(8*i)))
	}
	return dst
}

// ParseSubidentifier reads the number in BER object identifier coding that
// starts b (annex L), and returns its size too.
func ParseSubidentifier(b []byte) (id uint64, size int, err error) {
	if len(b) > 0 && b[0] == 0x80 {
		return 0, 0, fmt.Errorf("%w: a sub-identifier starts with the padding byte 80", ErrMalformed)
	}
	for i, c := range b {
		if id > math.MaxUint64>>7 {
			return 0, 0, fmt.Errorf("%w: a sub-identifier does not fit in 64 bits", ErrMalformed)
		}
		id = id<<7 | uint64(c&0x7f)
		if c < 0x80 {
			return id, i + 1, nil
		}
	}
	return 0, 0, fmt.Errorf("%w inside a sub-identifier", ErrTruncated)
}

// AppendSubidentifier is the reverse of [ParseSubidentifier].
func AppendSubidentifier(dst []byte, id uint64) []byte {
	for i := (bits.Len64(id) - 1) / 7; i > 0; i-- {
		dst = append(dst, 0x80|byte(id>>(7*i)))
	}
	return append(dst, byte(id&0x7f))
}

// ParseOID reads a whole BER object identifier, with its tag 06 and its length,
// and returns its components. A UL is one that starts 1, 3, 52.
func ParseOID(b []byte) ([]uint64, error) {
	if len(b) == 0 || b[0] != 0x06 {
		return nil, fmt.Errorf("%w: an object identifier must start with 06", ErrMalformed)
	}
	length, n, err := ParseLength(b[1:])
	if err != nil {
		return nil, err
	}
	b = b[1+n:]
	if length < 1 || length != int64(len(b)) {
		return nil, fmt.Errorf("%w: an object identifier of length %d has %d bytes", ErrMalformed, length, len(b))
	}
	oid := []uint64{0}
	for len(b) > 0 {
		id, n, err := ParseSubidentifier(b)
		if err != nil {
			return nil, err
		}
		oid = append(oid, id)
		b = b[n:]
	}
	// The first sub-identifier is 40 times the first component, plus the second.
	oid[0] = min(oid[1]/40, 2)
	oid[1] -= 40 * oid[0]
	return oid, nil
}

// AppendOID is the reverse of [ParseOID].
func AppendOID(dst []byte, oid []uint64) ([]byte, error) {
	if !isOID(oid) {
		return dst, fmt.Errorf("%w: %v is not an object identifier", ErrMalformed, oid)
	}
	content := AppendSubidentifier(nil, 40*oid[0]+oid[1])
	for _, id := range oid[2:] {
		content = AppendSubidentifier(content, id)
	}
	dst = append(dst, 0x06)
	dst = AppendLength(dst, int64(len(content)), 1)
	return append(dst, content...), nil
}

// isOID reports whether the first two components can share a sub-identifier.
func isOID(oid []uint64) bool {
	switch {
	case len(oid) < 2 || oid[0] > 2:
		return false
	case oid[0] < 2:
		return oid[1] < 40
	}
	return oid[1] <= math.MaxUint64-2*40
}
