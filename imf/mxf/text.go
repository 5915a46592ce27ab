package mxf

import (
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// String gives a value as RegXML does: strings cut at their terminator, ids as
// URNs, "25/1", "True", the names of enumerations' members. Opaque bytes, and
// bytes that do not fit their type, come in hexadecimal; arrays and records,
// which RegXML gives as elements, come as a list in brackets. The zero Value
// gives "".
func (v Value) String() string {
	if !v.fits() {
		return hex.EncodeToString([]byte(v.data))
	}
	switch t := v.Type; t.Kind {
	case KindInteger, KindEnum:
		return v.number()
	case KindBoolean:
		if v.data[0] == 0 {
			return "False"
		}
		return "True"
	case KindString:
		if t == textType {
			return v.data
		}
		return decodeString(v.data, t.unit)
	case KindUUID, KindStrong:
		id, _ := v.UUID()
		return id.String()
	case KindAUID:
		return auidString(array16(v.data))
	case KindWeak:
		return Value{Type: t.Elem, data: v.data}.String()
	case KindUMID:
		u, _ := v.PackageID()
		return u.String()
	case KindRational:
		r, _ := v.Rational()
		return r.String()
	case KindTimestamp:
		return formatTimestamp(v.data)
	case KindVersion:
		return fmt.Sprintf("%d.%d", v.data[0], v.data[1])
	case KindArray, KindRecord:
		var parts []string
		for _, e := range v.Elements() {
			parts = append(parts, e.String())
		}
		return "[" + strings.Join(parts, ", ") + "]"
	case KindIndirect:
		if held := v.indirectValue(); held.Exists() {
			return held.String()
		}
	}
	return hex.EncodeToString([]byte(v.data))
}

func (v Value) number() string {
	n, ok := v.Int()
	if !ok {
		return strconv.FormatUint(unsigned(v.data), 10)
	}
	if i := slices.IndexFunc(v.Type.Members, func(m Member) bool { return m.Value == n }); i >= 0 {
		return v.Type.Members[i].Name
	}
	return strconv.FormatInt(n, 10)
}

// indirectValue returns what an indirect value holds, if it is text or an integer.
// It starts with "B" or "L" for its byte order, and its type's key as a GUID.
func (v Value) indirectValue() Value {
	const headerSize = 1 + 16
	if len(v.data) < headerSize {
		return Value{}
	}
	little := v.data[0] == 'L'
	if !little && v.data[0] != 'B' {
		return Value{}
	}
	key := array16(v.data[1:])
	data := []byte(v.data[headerSize:])
	if little {
		slices.Reverse(key[:4])
		slices.Reverse(key[4:6])
		slices.Reverse(key[6:8])
	}
	t := standard().typeKeys[versionless(swapped(key))]
	if t == nil || (t.Kind != KindString && t.Kind != KindInteger) {
		return Value{}
	}
	if little {
		for unit := range slices.Chunk(data, max(t.unit, t.Size)) {
			slices.Reverse(unit)
		}
	}
	return Value{Type: t, data: string(data)}
}

func decodeString(data string, unit int) string {
	data = untilNUL(data, unit)
	if unit == 1 && utf8.ValidString(data) {
		return data
	}
	// A byte that is neither ASCII nor UTF-8 is taken as Latin-1.
	units := make([]uint16, len(data)/unit)
	for i := range units {
		units[i] = uint16(unsigned(data[i*unit:][:unit]))
	}
	return string(utf16.Decode(units))
}

func (t *Type) encodeString(s string) (string, error) {
	switch {
	case !utf8.ValidString(s):
		return "", fmt.Errorf("%.40q is not UTF-8", s)
	case strings.Contains(s, "\x00"):
		return "", fmt.Errorf("%.40q holds a NUL, which would end it", s)
	case t.unit == 1 && !t.utf8 && len(s) != utf8.RuneCountInString(s):
		return "", fmt.Errorf("%.40q is not ASCII", s)
	case t.unit == 1:
		return s, nil
	}
	b := make([]byte, 0, 2*len(s))
	for _, u := range utf16.Encode([]rune(s)) {
		b = binary.BigEndian.AppendUint16(b, u)
	}
	return string(b), nil
}

// formatTimestamp reads a year of two bytes, and then a byte each for month, day,
// hour, minute, second and a count of 4 ms.
func formatTimestamp(d string) string {
	s := fmt.Sprintf("%04d-%02d-%02dT%02d:%02d:%02d", unsigned(d[:2]), d[2], d[3], d[4], d[5], d[6])
	if d[7] != 0 {
		s += fmt.Sprintf(".%03d", min(4*int(d[7]), 999))
	}
	return s + "Z"
}
