package mxf

import (
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/imf-tev/imf-tev/imf"
)

// This file turns the text of a value into the bytes that store it.

// The calendar is not checked, since files hold zeros and worse.
var timestampForm = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(\d+)-(\d+)-(\d+)T(\d+):(\d+):(\d+)(?:\.(\d+))?(?:Z|[+-]00:00)?$`)
})

func parseTimestamp(s string) (string, error) {
	bad := fmt.Errorf("%.40q is not a time in UTC like 2026-03-04T05:06:07Z", s)
	m := timestampForm().FindStringSubmatch(s)
	if m == nil {
		return "", bad
	}
	year, yearErr := parseInteger(m[1], 2, false)
	rest, restErr := parseIntegers(m[2:7], 1, false)
	if yearErr != nil || restErr != nil {
		return "", bad
	}
	milliseconds, _ := strconv.Atoi((m[7] + "000")[:3])
	return year + rest + string([]byte{byte(milliseconds / 4)}), nil
}

func bigEndian(n uint64, size int) string {
	var b [8]byte
	binary.BigEndian.PutUint64(b[:], n)
	return string(b[8-size:])
}

func parseInteger(s string, size int, isSigned bool) (string, error) {
	s = strings.TrimSpace(s)
	var n uint64
	var err error
	if isSigned {
		var i int64
		i, err = strconv.ParseInt(s, 10, 8*size)
		n = uint64(i)
	} else {
		n, err = strconv.ParseUint(s, 10, 8*size)
	}
	if err != nil {
		kind := "an unsigned"
		if isSigned {
			kind = "a signed"
		}
		return "", fmt.Errorf("%.40q is not %s integer of %d bits", s, kind, 8*size)
	}
	return bigEndian(n, size), nil
}

func parseIntegers(terms []string, size int, isSigned bool) (data string, err error) {
	for _, term := range terms {
		n, err := parseInteger(term, size, isSigned)
		if err != nil {
			return "", err
		}
		data += n
	}
	return data, nil
}

func parseRational(s string) (string, error) {
	num, den := s, "1"
	if i := strings.IndexAny(s, "/:"); i >= 0 {
		num, den = s[:i], s[i+1:]
	} else if i := strings.IndexByte(s, ' '); i >= 0 {
		num, den = s[:i], s[i+1:]
	}
	data, err := parseIntegers([]string{num, den}, 4, true)
	if err != nil {
		return "", fmt.Errorf("%.40q is not a ratio of 32-bit integers like 30000/1001", s)
	}
	return data, nil
}

func parseBoolean(s string) (string, error) {
	switch strings.ToLower(s) {
	case "true", "yes", "1":
		return "\x01", nil
	case "false", "no", "0":
		return "\x00", nil
	}
	return "", fmt.Errorf("%.40q is neither True nor False", s)
}

func parseHex(s string) (string, error) {
	b, err := hex.DecodeString(strings.Join(strings.Fields(s), ""))
	if err != nil {
		return "", fmt.Errorf("%.40q is not bytes in hexadecimal", s)
	}
	return string(b), nil
}

func (t *Type) parseEnum(s string) (string, error) {
	if i := slices.IndexFunc(t.Members, func(m Member) bool { return m.Name == s }); i >= 0 {
		return bigEndian(uint64(t.Members[i].Value), t.Size), nil
	}
	data, err := parseInteger(s, t.Size, t.signed)
	if err != nil {
		return "", fmt.Errorf("%.40q is not a member of %s", s, t.Symbol)
	}
	return data, nil
}

// parse is the reverse of [Value.String], except that it takes no arrays or records.
func (t *Type) parse(text string) (string, error) {
	s := strings.TrimSpace(text)
	switch t.Kind {
	case KindString:
		return t.encodeString(text)
	case KindIndirect:
		held := standard().types["UTF16String"]
		key := swapped(held.key)
		data, err := held.encodeString(text)
		return "B" + string(key[:]) + data + "\x00\x00", err
	case KindBytes:
		return parseHex(s)
	case KindInteger:
		return parseInteger(s, t.Size, t.signed)
	case KindEnum:
		return t.parseEnum(s)
	case KindBoolean:
		return parseBoolean(s)
	case KindUUID:
		id, err := imf.ParseID(s)
		return string(id[:]), err
	case KindAUID:
		u, err := parseAUID(s)
		return string(u[:]), err
	case KindWeak:
		return t.Elem.parse(s)
	case KindUMID:
		u, err := ParseUMID(s)
		return string(u[:]), err
	case KindRational:
		return parseRational(s)
	case KindTimestamp:
		return parseTimestamp(s)
	case KindVersion:
		major, minor, _ := strings.Cut(s, ".")
		return parseIntegers([]string{major, minor}, 1, false)
	}
	return "", errors.New("a " + t.Symbol + " is made of parts, not of text")
}
