"""Prints the highest x of a model in Blender, at each of some moments. Run by models.test.js."""
import json
import sys

import bpy
import numpy

numpy.bool = bool  # Blender 3.4's importer needs it
model, *times = sys.argv[sys.argv.index("--") + 1:]
bpy.ops.wm.read_factory_settings(use_empty=True)
bpy.ops.import_scene.gltf(filepath=model)
reaches = []
for time in times:
    frame = float(time) * bpy.context.scene.render.fps
    bpy.context.scene.frame_set(int(frame), subframe=frame % 1)
    objects = bpy.context.evaluated_depsgraph_get().objects
    reaches.append(max((each.matrix_world @ vertex.co).x for each in objects if each.type == "MESH" for vertex in each.data.vertices))
print("reaches", json.dumps(reaches))
