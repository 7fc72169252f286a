{{header}}

{{functions}}
