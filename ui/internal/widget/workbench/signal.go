package workbench

import "slices"

// A Signal calls its listeners in the order in which they were added. It belongs to the UI thread.
type Signal struct {
	listeners []*func()
}

// Listen adds a listener, until stop is called.
func (s *Signal) Listen(listener func()) (stop func()) {
	s.listeners = append(s.listeners, &listener)
	return func() {
		listener = func() {}
		s.listeners = slices.DeleteFunc(slices.Clone(s.listeners), func(l *func()) bool { return l == &listener })
	}
}

// Emit calls every listener.
func (s *Signal) Emit() {
	for _, listener := range s.listeners {
		(*listener)()
	}
}

// A Value tells its listeners whenever it is set.
type Value[T any] struct {
	Signal
	value T
}

// Get returns the value.
func (v *Value[T]) Get() T { return v.value }

// Set replaces the value and calls the listeners.
func (v *Value[T]) Set(value T) {
	v.value = value
	v.Emit()
}
