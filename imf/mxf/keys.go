package mxf

import (
	"encoding/binary"

	"github.com/imf-tev/imf-tev/imf/klv"
)

// Byte 6 of the key of a set with 2-byte tags.
const (
	shortSetCoding = 0x53 // 2-byte lengths
	longSetCoding  = 0x13 // BER lengths
)

// Byte 14 of the key of a pack or an index segment.
const (
	headerByte = 0x02
	bodyByte   = 0x03
	footerByte = 0x04
	primerByte = 0x05
	indexByte  = 0x10
	ripByte    = 0x11
)

// lengthSize is the size that MXF writers customarily give a BER length.
const lengthSize = 4

// itemHeader is the size of a 2-byte tag and a 2-byte length.
const itemHeader = 4

// packKey returns the key of a partition pack, the primer or the RIP.
func packKey(kind, status byte) UL {
	return UL{0x06, 0x0e, 0x2b, 0x34, 0x02, 0x05, 0x01, 0x01, 0x0d, 0x01, 0x02, 0x01, 0x01, kind, status}
}

func primerKey() UL { return packKey(primerByte, 0x01) }
func ripKey() UL    { return packKey(ripByte, 0x01) }

func indexKey() UL {
	key := packKey(indexByte, 0x01)
	key[5] = shortSetCoding
	return key
}

func isPartition(key UL) bool {
	return key[13] >= headerByte && key[13] <= footerByte && key.Matches(packKey(key[13], key[14]))
}

func isPrimer(key UL) bool { return key[13] == primerByte && key.Matches(primerKey()) }
func isRIP(key UL) bool    { return key[13] == ripByte && key.Matches(ripKey()) }

func isIndex(key UL) bool {
	return key[13] == indexByte && classID(key) == classID(indexKey()) && key.Coding() == klv.LocalSet
}

// Bytes 9 and on of the keys under some nodes of the SMPTE registers.
const (
	genericContainerNode = "\x0d\x01\x03\x01"
	genericStreamNode    = "\x0d\x01\x05"
	definitionNode       = "\x0d\x01\x01\x01\x02"
	patternNode          = "\x0d\x01\x02\x01"
)

func isUnder(key UL, node string) bool { return string(key[8:8+len(node)]) == node }

// isEssence reports whether key is that of an essence element, of anything else
// in a generic container (system items, encrypted triplets), or of the data of
// a generic stream.
func isEssence(key UL) bool {
	if !key.IsSMPTE() {
		return false
	}
	inContainer := isUnder(key, genericContainerNode)
	isStreamData := klv.Category(key[4]) == klv.Dictionaries && isUnder(key, genericStreamNode)
	return isEssenceElement(key) || inContainer || isStreamData
}

// isEssenceElement reports whether key is in the essence dictionary.
func isEssenceElement(key UL) bool {
	return key.IsSMPTE() && klv.Category(key[4]) == klv.Dictionaries && key[5] == 0x02
}

// endsMetadata reports whether key cannot be part of header metadata.
func endsMetadata(key UL) bool {
	return isEssence(key) || isPartition(key) || isIndex(key) || isRIP(key)
}

// setCoding returns a key that says how the set with the given key is coded, or
// false if it is no set. A key that is a UUID does not say, and the usual coding
// is tried.
func setCoding(key UL) (UL, bool) {
	if !key.IsSMPTE() {
		return indexKey(), true // any key with shortSetCoding would do
	}
	switch key.Coding() {
	case klv.LocalSet:
		return key, true
	case klv.UniversalSet:
		return key, standard().classKeys[classID(key)] != nil
	}
	return key, false
}

// isMetadata reports whether key is that of a primer, or of a set of header
// metadata that the dictionary knows.
func isMetadata(key UL) bool {
	if isPrimer(key) {
		return true
	}
	return isGroup(key) && standard().classKeys[classID(key)] != nil && !isIndex(key)
}

// isDefinition reports whether key is under the node of meta-definitions and
// extension schemes.
func isDefinition(key UL) bool { return isGroup(key) && isUnder(key, definitionNode) }

// privateKey returns one of a range of keys of our own, which are swapped UUIDs.
func privateKey(group byte, n uint32) UL {
	key := UL{0x9c, 0x51, 0x7e, group, 0, 0, 0, 0, 0x6d, 0x78, 0x66, 0x2d, 0x74, 0x61, 0x8f, 0x67}
	binary.BigEndian.PutUint32(key[4:], n)
	return key
}
