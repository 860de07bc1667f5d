$schema: https://json-schema.org/draft/2020-12/schema
title: culdesac workflow config
description: Every key is explained in docs/config.md.

# Parts that recur are YAML anchors, so that loading this file gives one plain tree.
$defs:
  name: &name
    type: string
    minLength: 1
    maxLength: 50
    not: {pattern: '[\x00-\x1f\x7f-\x9f\u2028\u2029]|^\s|\s$'}
    description: a name of 1 to 50 characters, with no tab, line break or space at either end
  names: &names {type: array, items: *name, minItems: 1, uniqueItems: true}
  # A generated name of an algorithm or a dataset may be longer.
  algorithm: &long_name {type: string, minLength: 1}
  algorithms: &long_names {type: array, items: *long_name, minItems: 1, uniqueItems: true}
  size_list: &size_list
    type: array
    items: &size {type: integer, minimum: 1, maximum: 1024}
    minItems: 1
    uniqueItems: true
  seeds: &seeds
    type: array
    items: {type: integer, minimum: 0, maximum: 18446744073709551615}
    minItems: 1
    uniqueItems: true
  caps: &caps
    query_timeout: &seconds {type: [number, "null"], exclusiveMinimum: 0, maximum: 1.0e+9}
    set_timeout: *seconds
    memory_mb: {type: [integer, "null"], minimum: 1}
    tries: {type: integer, minimum: 1}
    round: {type: integer, minimum: 1}
    budget_weight: &amount {type: number, minimum: 0, maximum: 1.0e+9}
    least_cap: *amount
  reading: &reading
    path: &text {type: string, minLength: 1}
    format: *text
    header: {type: boolean}
    columns: {type: array, items: {type: [string, integer]}}
    delimiter: *text
    labels: *text
    label_field: {type: string}
    encoding: *text
    directed: {type: boolean}
    undirected: {type: boolean}
    edge_label_field: {type: string}
    ignore_edge_labels: {type: boolean}
    any_size: {type: boolean}
  # What a study sets. Each is also a top-level key, which overrides the chosen study.
  settings: &settings
    datasets: *long_names
    sizes: &sizes
      type: [array, object]
      items: *size
      minItems: 1
      uniqueItems: true
      additionalProperties: *size_list
    algorithms: *long_names
    kinds: {<<: *names, type: [array, object], additionalProperties: *names}
    seeds: *seeds
    queries: {type: [integer, object], minimum: 1, additionalProperties: {type: integer, minimum: 1}}
    limit:
      type: [integer, "null", array]
      minimum: 1
      items: {type: [integer, "null"], minimum: 1}
      minItems: 1
    threads:
      type: [array, "null"]
      items: {type: integer, minimum: 1, maximum: 1024}
      minItems: 1
      uniqueItems: true
    <<: *caps
    exceptions:
      type: array
      items:
        type: object
        additionalProperties: false
        properties:
          datasets: *long_names
          sizes: *size_list
          algorithms: *long_names
          kinds: *names
          seeds: *seeds
          <<: *caps
    outputs: {type: array, items: *text, uniqueItems: true}
    paper: {type: [string, "null"], minLength: 1}
    induced: {type: boolean}
    stand_ins: {type: boolean}
    alone: {type: boolean}
    skip_after_dnf: {type: boolean}
    budget: *seconds
    estimates: {type: boolean}
    continue_from: {type: [string, "null"], minLength: 1}
    style: {type: object}
    label: {<<: *name, not: {pattern: '[@\x00-\x1f]'}, description: 1 to 50 characters without @}
    analysis:
      type: object
      additionalProperties: false
      properties:
        baseline: *long_name
        scatter:
          type: array
          items: {type: array, items: *long_name, minItems: 2, maxItems: 2, uniqueItems: true}
        ablations: {type: object, additionalProperties: *long_names}

type: object
additionalProperties: false
required: [study, studies, graph_folders, download]
properties:
  study: *name
  <<: *settings
  kind: *names
  seed: *seeds
  graph_folders: {type: array, items: *text}
  download: {type: boolean}
  download_url: {type: [string, "null"]}
  graphs:
    type: object
    propertyNames: *name
    additionalProperties:
      type: [object, string]
      additionalProperties: false
      properties:
        <<: *reading
        generator:
          type: string
          pattern: '^(networkx|igraph)\.'
          description: networkx.NAME or igraph.NAME
        options: {type: object, additionalProperties: {type: [array, string, number, boolean]}}
        source: *long_name
        keep_edges:
          <<: &share {type: number, exclusiveMinimum: 0, maximum: 1}
          type: [number, array]
          items: *share
        random_labels: {type: [integer, array], minimum: 1, items: {type: integer, minimum: 1}}
        graph_seed: &graph_seeds
          <<: &graph_seed {type: integer, minimum: 0, maximum: 4294967295}
          type: [integer, array]
          items: *graph_seed
        shuffle: *graph_seeds
  pair_lists:
    type: object
    propertyNames: *name
    additionalProperties:
      type: [object, string]
      additionalProperties: false
      required: [path]
      properties:
        path: *text
        families:
          type: object
          propertyNames: *name
          additionalProperties: {type: array, items: {type: [string, integer]}}
        half: {enum: [1, 2, null]}
  query_sets:
    type: object
    propertyNames: *name
    additionalProperties:
      type: [object, string]
      additionalProperties: false
      required: [path]
      properties:
        <<: *reading
        sizes: *sizes
        counts: *text
        wildcard: *text
  variants:
    type: object
    propertyNames: *name
    additionalProperties:
      type: object
      additionalProperties: false
      properties:
        algorithm: *name
        options:
          type: object
          additionalProperties: &value {type: [string, number, boolean]}
  grids:
    type: object
    propertyNames: *name
    additionalProperties:
      type: object
      additionalProperties: false
      required: [algorithm]
      properties:
        algorithm: *long_name
        options:
          type: object
          additionalProperties: {type: [array, string, number, boolean], items: *value}
  switches:
    type: object
    additionalProperties:
      type: object
      additionalProperties: false
      properties:
        prefix: *name
        omit: {type: array, items: *text}
  commands:
    type: object
    propertyNames: *name
    additionalProperties:
      type: object
      additionalProperties: false
      required: [command, count]
      properties:
        command: {type: [string, array], items: {type: string}, minItems: 1, minLength: 1}
        count: *text
        seconds: *text
        time_unit: *text
        calls: *text
        options:
          type: object
          propertyNames:
            pattern: '^[A-Za-z_][A-Za-z0-9_-]*$'
            description: a name of letters, digits, _ and - that starts with a letter
          additionalProperties: *value
        metrics: {type: object, propertyNames: *name, additionalProperties: *text}
        format: *text
        features: {type: array, items: {enum: [induced, directed, edge_labels, loops]}}
        files: {type: array, items: *text}
  studies:
    type: object
    propertyNames: *name
    additionalProperties:
      type: object
      additionalProperties: false
      required: [datasets, algorithms]
      properties: *settings
