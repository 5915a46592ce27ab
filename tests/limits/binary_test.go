package limits

import (
	"encoding/binary"
	"strings"
)

// Keys of ST 377-1 and ST 2067-206, and the starts of keys.
const (
	smpteKey     = "\x06\x0e\x2b\x34"
	partitionKey = smpteKey + "\x02\x05\x01\x01\x0d\x01\x02\x01\x01\x02\x04\x00"
	primerKey    = smpteKey + "\x02\x05\x01\x01\x0d\x01\x02\x01\x01\x05\x01\x00"
	setKey       = smpteKey + "\x02\x53\x01\x01\x0d\x01\x01\x01\x01\x01"
	prefaceKey   = setKey + "\x2f\x00"
	storageKey   = setKey + "\x18\x00"
	sequenceKey  = setKey + "\x0f\x00"
	documentKey  = smpteKey + "\x01\x02\x01\x01\x0d\x01\x03\x01\x17\x01\x10\x01"
	universalKey = smpteKey + "\x02\x01\x01\x01\x0f\x01\x01\x01\x01\x01\x01\x01"
)

// Offsets from the start of a packet in a track file that we wrote.
const (
	lengthAt         = 16
	valueAt          = 20
	headerBytesAt    = valueAt + 32 // in a partition pack
	containerCountAt = valueAt + 80
	packageCountAt   = valueAt + 24 // in the ContentStorage
)

// A batch has a count and an element size of 32 bits each.
const hugeBatch = "\xff\xff\xff\xff\x10\x00\x00\x00"

var (
	trackFileCommands = []string{"validate in", "unwrap in -o out", "convert in -o out.json"}
	andDump           = append([]string{"dump in"}, trackFileCommands...)
	streamCommands    = []string{"convert in --from tlc-klv -o out.json", "dump in --regxml"}
)

var binaryRefusals = []refusal{
	{name: "partition of 2^60 bytes", commands: andDump, want: "1152921504606846976",
		write: patched(partitionKey, lengthAt, ber(1<<60))},
	{name: "primer of 2^60 bytes", commands: andDump, want: "1152921504606846976",
		write: patched(primerKey, lengthAt, ber(1<<60))},
	{name: "set of 2^60 bytes", commands: andDump, want: "1152921504606846976",
		write: patched(prefaceKey, lengthAt, ber(1<<60))},
	{name: "document of 2^60 bytes", commands: andDump, want: "1152921504606846976",
		write: patched(documentKey, lengthAt, ber(1<<60))},
	{name: "length of 2^64-1", commands: andDump, want: "length", write: patched(prefaceKey, lengthAt, ber(1<<64-1))},
	{name: "header of 2^60 bytes", commands: []string{"validate --strict in"}, want: "HeaderByteCount",
		write: patched(partitionKey, headerBytesAt, uint64Of(1<<60))},
	{name: "batch of containers", commands: []string{"validate in"}, want: "4294967295",
		write: patched(partitionKey, containerCountAt, hugeBatch)},
	{name: "batch of primer entries", commands: trackFileCommands, want: "primer",
		write: patched(primerKey, valueAt, hugeBatch)},
	{name: "batch of references", commands: trackFileCommands, want: "Packages|package",
		write: patched(storageKey, packageCountAt, hugeBatch)},
	{name: "set of 4 GiB that is there", commands: streamCommands, want: "size of a set.* limit",
		write: func(f *folder) {
			head := primer + prefaceKey + ber(4<<30)
			f.write("in", head)
			f.grow("in", int64(len(head))+4<<30)
		}},
	{name: "deep KLV groups", commands: []string{"dump in"}, want: "nested more than 200", write: deepGroups},
	{name: "deep references", commands: streamCommands, want: "limit of 200", write: sequences(5000, 1)},
	{name: "fan of references", commands: streamCommands, want: "multiply without end", write: sequences(60, 2)},
	{name: "cycle of references", commands: []string{"validate in"}, want: "refers to the ContentStorage that holds it",
		write: func(f *folder) {
			patched(storageKey, 0, "")(f)
			_, storage, _ := strings.Cut(f.read("in"), storageKey)
			f.patch(storageKey, packageCountAt+8, storage[8:24]) // its own InstanceID
		}},
}

// patched makes a track file and overwrites a part of one packet.
func patched(key string, offset int, with string) func(*folder) {
	return func(f *folder) {
		f.write("events.xml", eventXML("", ""))
		f.prepare("wrap events.xml -o in")
		f.patch(key, offset, with)
	}
}

func (f *folder) patch(key string, offset int, with string) {
	file := f.read("in")
	at := strings.Index(file, key)
	if at < 0 {
		f.Fatalf("no packet has the key %x", key)
	}
	f.write("in", file[:at+offset]+with+file[at+offset+len(with):])
}

func uint64Of(n uint64) string { return string(binary.BigEndian.AppendUint64(nil, n)) }
func ber(n uint64) string      { return "\x88" + uint64Of(n) }

func packet(key, value string) string { return key + ber(uint64(len(value))) + value }

func batch(count, size int) string { return uint64Of(uint64(count)<<32 | uint64(size)) }

func property(tag, value string) string {
	return tag + string(binary.BigEndian.AppendUint16(nil, uint16(len(value)))) + value
}

const instanceTag, componentsTag = "\x3c\x0a", "\x10\x01"

var primer = packet(primerKey, batch(2, 18)+
	instanceTag+smpteKey+"\x01\x01\x01\x01\x01\x01\x15\x02\x00\x00\x00\x00"+
	componentsTag+smpteKey+"\x01\x01\x01\x02\x06\x01\x01\x04\x06\x09\x00\x00")

// sequences makes a chain of sets, each of which refers to the next fan times.
func sequences(depth uint64, fan int) func(*folder) {
	id := func(n uint64) string { return strings.Repeat(uint64Of(n+1), 2) }
	return func(f *folder) {
		sets := []string{primer}
		for n := range depth {
			components := batch(fan, 16) + strings.Repeat(id(n+1), fan)
			sets = append(sets, packet(sequenceKey, property(instanceTag, id(n))+property(componentsTag, components)))
		}
		f.write("in", strings.Join(sets, "")+packet(sequenceKey, property(instanceTag, id(depth))))
	}
}

func deepGroups(f *folder) {
	var groups strings.Builder
	empty := uint64(len(packet(universalKey, "")))
	for inside := uint64(1e5); inside > 0; inside-- {
		groups.WriteString(universalKey + ber((inside-1)*empty))
	}
	f.write("in", groups.String())
}
