/**
 * Some sizes of nodes. Any other is given by its name in Azure, which `az vm list-skus` lists.
 * @ats
 */
export const AksNodeVmSizes = {
  /** General purpose, on Intel. */
  StandardDSv5: {
    StandardD2sV5: "Standard_D2s_v5",
    StandardD4sV5: "Standard_D4s_v5",
    StandardD8sV5: "Standard_D8s_v5",
    StandardD16sV5: "Standard_D16s_v5",
    StandardD32sV5: "Standard_D32s_v5",
    StandardD48sV5: "Standard_D48s_v5",
    StandardD64sV5: "Standard_D64s_v5",
    StandardD96sV5: "Standard_D96s_v5",
  },
  /** General purpose, on AMD. */
  StandardDASv5: {
    StandardD2asV5: "Standard_D2as_v5",
    StandardD4asV5: "Standard_D4as_v5",
    StandardD8asV5: "Standard_D8as_v5",
    StandardD16asV5: "Standard_D16as_v5",
    StandardD32asV5: "Standard_D32as_v5",
    StandardD48asV5: "Standard_D48as_v5",
    StandardD64asV5: "Standard_D64as_v5",
    StandardD96asV5: "Standard_D96as_v5",
  },
  /** With more memory. */
  StandardESv5: {
    StandardE2sV5: "Standard_E2s_v5",
    StandardE4sV5: "Standard_E4s_v5",
    StandardE8sV5: "Standard_E8s_v5",
    StandardE16sV5: "Standard_E16s_v5",
    StandardE20sV5: "Standard_E20s_v5",
    StandardE32sV5: "Standard_E32s_v5",
    StandardE48sV5: "Standard_E48s_v5",
    StandardE64sV5: "Standard_E64s_v5",
    StandardE96sV5: "Standard_E96s_v5",
  },
  /** With more processors. */
  StandardFSv2: {
    StandardF2sV2: "Standard_F2s_v2",
    StandardF4sV2: "Standard_F4s_v2",
    StandardF8sV2: "Standard_F8s_v2",
    StandardF16sV2: "Standard_F16s_v2",
    StandardF32sV2: "Standard_F32s_v2",
    StandardF48sV2: "Standard_F48s_v2",
    StandardF64sV2: "Standard_F64s_v2",
    StandardF72sV2: "Standard_F72s_v2",
  },
  /** With GPUs. */
  StandardNCSv3: {
    StandardNC6sV3: "Standard_NC6s_v3",
    StandardNC12sV3: "Standard_NC12s_v3",
    StandardNC24sV3: "Standard_NC24s_v3",
  },
} as const;
