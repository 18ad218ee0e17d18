package spec

import "reflect"

// Clone returns a copy that shares no memory with s.
func (s Scenario) Clone() Scenario {
	detach(reflect.ValueOf(&s).Elem())
	return s
}

// detach replaces every slice within v by a copy.
func detach(v reflect.Value) {
	switch v.Kind() {
	case reflect.Struct:
		for i := range v.NumField() {
			detach(v.Field(i))
		}
	case reflect.Slice:
		if v.IsNil() {
			return
		}
		v.Set(reflect.AppendSlice(reflect.MakeSlice(v.Type(), 0, v.Len()), v))
		if kind := v.Type().Elem().Kind(); kind == reflect.Struct || kind == reflect.Slice {
			for i := range v.Len() {
				detach(v.Index(i))
			}
		}
	}
}
